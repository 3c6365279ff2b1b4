import { describe, it } from 'node:test';
import fc from 'fast-check';
import { CBMTILE } from '../../../src/crs/built-in.js';
import { WORLD, cameraAt, expect, expectClose } from '../support.mjs';

const atLongitude = (degrees) => [(degrees / 360) * WORLD, 0];
const pointBox = (degrees) => [...atLongitude(degrees), ...atLongitude(degrees)];

const poses = fc.record({
  bearing: fc.integer({ min: -180, max: 180 }),
  pitch: fc.nat(60),
  lon: fc.integer({ min: -400, max: 400 }),
  zoom: fc.integer({ min: 3, max: 22 }),
});
const pixels = fc.tuple(fc.nat(400), fc.nat(300));
const always = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 300 });

describe('a camera', () => {
  it('puts east at the top when its bearing is 90°', () => {
    expectClose(cameraAt({ bearing: 90 }).toPixel(atLongitude(45)), [200, 150 - 128], 1e-6);
  });

  it('sees tilted ground as a pinhole does', () => {
    // The eye is 450 px from the centre. At 60° it is 225 px up, and 450 sin 60° to the south.
    const camera = cameraAt({ pitch: 60 });
    const belowHorizontal = Math.atan(225 / (450 * Math.sin(Math.PI / 3) + 200));
    const y = 150 - 450 * Math.tan(Math.PI / 6 - belowHorizontal);
    expectClose(camera.toPixel([0, 200 * camera.resolution]), [200, y], 1e-6);
  });

  it('has no ground above the horizon, and no pixel behind the eye', () => {
    const camera = cameraAt({ pitch: 80 });
    const horizon = 150 - 450 * Math.tan(Math.PI / 18);
    expect(camera.toGround([200, horizon - 1])).to.equal(null);
    expect(camera.toGround([200, horizon + 1])[1]).to.be.above(0);
    expect(camera.toPixel([0, -500 * camera.resolution])).to.equal(null);
    expect(camera.footprint.polygon.every(Number.isFinite)).to.equal(true);
  });

  it('goes from pixel to ground and back, by arithmetic and by its matrix', () => {
    always(poses, pixels, (pose, pixel) => {
      const camera = cameraAt(pose);
      const ground = camera.toGround(pixel);
      expectClose(camera.toPixel(ground, 0), pixel, 1e-3);
      const [a, b, c, d, e, f, g, h, i] = camera.homographyFrom(
        [camera.flatBox[0], camera.flatBox[3]],
        camera.resolution,
      );
      const [x, y] = camera.toFlatPixel(ground);
      const w = g * x + h * y + i;
      expectClose([(a * x + b * y + c) / w, (d * x + e * y + f) / w], pixel, 1e-3);
    });
  });

  it('finds the centre that carries ground from one pixel to another', () => {
    always(poses, pixels, pixels, (pose, from, to) => {
      const camera = cameraAt(pose);
      const resolution = camera.resolution / 2;
      const moved = camera.with({ center: camera.centerMoving(from, to, resolution), resolution });
      // Each camera is snapped to a whole pixel.
      expectClose(moved.toPixel(camera.toGround(from), 0), to, 4);
    });
  });

  it('has a footprint whose corners are the screen’s', () => {
    const camera = cameraAt({ bearing: 30, pitch: 45, zoom: 5 });
    const { polygon } = camera.footprint;
    const corners = [0, 2, 4, 6].flatMap((i) => camera.toPixel(polygon.slice(i, i + 2), 0));
    expectClose(corners, [0, 0, 400, 0, 400, 300, 0, 300], 1e-6);
    expect(camera.resolutionAt(polygon)).to.be.above(camera.resolution);
  });

  it('cuts a path off before it passes behind the eye', () => {
    const [path] = cameraAt({ pitch: 60 }).toPixelPaths([0, 0, 0, -WORLD], false, 0, 256);
    expectClose(path.slice(0, 3), [200, 150, 200], 1e-6);
    expect(path[3]).to.be.above(300);
  });
});

describe('copies of the world', () => {
  it('give a place the pixel nearest the centre', () => {
    const camera = cameraAt({ lon: 180 });
    expectClose(camera.toPixel(atLongitude(-135)), [328, 150], 1e-6);
    expectClose(camera.footprint.copies, [0, WORLD], 1e-6);
    expectClose(camera.shiftsOf(pointBox(-135)), [WORLD], 1e-6);
  });

  it('are not drawn in a single world, where what overruns one edge comes in at the other', () => {
    const camera = cameraAt({ zoom: 0, widthPx: 800, repeats: false });
    const worlds = (degrees) =>
      camera.shiftsOf(pointBox(degrees)).map((x) => Math.round(x / WORLD));
    expect([10, 180, -180, 190].map(worlds)).to.eql([[0], [0], [0], [-1]]);
  });

  it('do not exist on a cone', () => {
    const camera = cameraAt({ projection: CBMTILE, lon: -95, lat: 49, repeats: false });
    expect([camera.period, camera.shiftsOf([9e7, 0, 9e7, 0]), camera.shiftOf([9e7, 0])]).to.eql([
      0,
      [],
      0,
    ]);
  });
});
