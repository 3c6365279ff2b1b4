import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { convert, getProjection } from '../../../src/crs/index.js';
import { expect, expectClose } from '../support.mjs';

const PROJ = JSON.parse(readFileSync(new URL('../../fixtures/proj.json', import.meta.url)));
const NAMES = ['OSMTILE', 'WGS84', 'CBMTILE', 'APSTILE'];
const SYSTEMS = ['gcrs', 'pcrs', 'tcrs', 'tilematrix', 'tile', 'map'];

describe('coordinates', () => {
  for (const projection of NAMES) {
    it(`${projection} agrees with PROJ to a centimetre, both ways`, () => {
      for (const { gcrs, pcrs } of PROJ[projection]) {
        expectClose(
          convert(gcrs, 'gcrs', 'pcrs', { projection }),
          pcrs,
          projection === 'WGS84' ? 1e-9 : 0.01,
        );
        expectClose(convert(pcrs, 'pcrs', 'gcrs', { projection }), gcrs, 9e-8);
      }
    });

    it(`${projection} converts between every pair of systems and back`, () => {
      const degrees = (min, max) =>
        fc.integer({ min: min * 1e6, max: max * 1e6 }).map((value) => value / 1e6);
      const system = fc.constantFrom(...SYSTEMS);
      const property = fc.property(
        degrees(-179, 84),
        degrees(-40, 84),
        fc.nat(getProjection(projection).maxZoom),
        system,
        system,
        (lon, lat, zoom, first, second) => {
          const tile = convert([lon, lat], 'gcrs', 'tilematrix', { projection, zoom }).map(
            Math.floor,
          );
          const frame = {
            projection,
            zoom,
            tile,
            topLeft: [tile[0] * 256 - 77, tile[1] * 256 - 130],
          };
          const there = convert(convert([lon, lat], 'gcrs', first, frame), first, second, frame);
          expectClose(convert(there, second, 'gcrs', frame), [lon, lat], 9e-8);
        },
      );
      fc.assert(property, { seed: 20261221, numRuns: 1500 });
    });
  }

  it('puts a CBMTILE point where the published layer extent has it', () => {
    const pcrs = [1509108.7182317898, -170864.4342066869];
    expectClose(
      convert(pcrs, 'pcrs', 'tcrs', { projection: 'CBMTILE' }),
      [942.662039991251, 1029.0945982508472],
      1e-9,
    );
    expectClose(
      convert(pcrs, 'pcrs', 'tilematrix', { projection: 'CBMTILE', zoom: 25 }),
      [2135718.6843551784, 2331542.4491620758],
      1e-6,
    );
  });

  it('counts tile pixels from their top-left corner', () => {
    expect(convert([700, 300], 'tcrs', 'tile', { projection: 'OSMTILE', zoom: 2 })).to.eql([
      188, 44,
    ]);
  });

  it('clamps Mercator latitudes, and names what it does not know', () => {
    expectClose(
      convert([0, 90], 'gcrs', 'pcrs', { projection: 'osmtile' }),
      [0, 20037508.3428],
      0.001,
    );
    expect(() => getProjection('OSM')).to.throw(/unknown projection "OSM"; expected OSMTILE/);
    expect(() => convert([0, 0], 'gcrs', 'px', { projection: 'WGS84' })).to.throw(/"px"/);
    expect(() => convert([0, 0], 'map', 'gcrs', { projection: 'WGS84' })).to.throw(/topLeft/);
  });
});
