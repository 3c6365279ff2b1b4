/** Bearing, pitch, limits and flights. */
import { click, drag, holding, press, rightClick, swipe, tabInto } from './support/input.js';
import { AT_ZOOM_2, layer, place, solid, tiles } from './support/markup.js';
import {
  $,
  afterTest,
  built,
  drawn,
  emulate,
  expect,
  expectClose,
  message,
  once,
  part,
  record,
  until,
} from './support/page.js';
import { BLUE, RED, expectPixels, screen } from './support/pixels.js';
import { OTHER_ORIGIN, imageFolder, requests } from './support/server.js';

const angles = (viewer) => [viewer.bearing, viewer.pitch];

describe('the camera’s attributes', () => {
  for (const projection of ['OSMTILE', 'CBMTILE']) {
    it(`place features where the engine does, in ${projection}`, async () => {
      const viewer = await drawn(
        layer(place('point', '-70 50', 'style="--map-marker: circle; fill: red"')),
        `projection="${projection}" lat="45" lon="-75" zoom="3" bearing="40" pitch="70" fov="50"`,
      );
      const pixel = viewer.convert([-70, 50], 'gcrs', 'map');
      const { x, y } = viewer.engine.project(viewer.convert([-70, 50], 'gcrs', 'engine'));
      expectClose(pixel, [x, y], 0.05);
      await expectPixels(viewer, [x, y, RED]);
    });
  }

  it('follow a change of view, and leave a flat map’s markup alone', async () => {
    const viewer = await built('', AT_ZOOM_2);
    viewer.zoomTo(5, 5);
    expect(viewer.matches('[bearing], [pitch]')).to.equal(false);
    viewer.bearing = 30;
    const seen = ['perspective', 'globe', 'map'].map((view) =>
      angles(Object.assign(viewer, { view })),
    );
    expect(seen).to.eql([
      [30, 60],
      [30, 0],
      [0, 0],
    ]);
    viewer.view = 'cube';
    await message(/view="cube" is taken as "map"/);
    expect(angles(await built('', 'view="perspective" pitch="20"'))).to.eql([0, 20]);
  });

  it('are kept by the history and the permalink', async () => {
    afterTest(() => history.replaceState(null, '', location.pathname + location.search));
    const viewer = await drawn('', `${AT_ZOOM_2} permalink`);
    Object.assign(viewer, { view: 'perspective', bearing: 20 });
    await viewer.whenRendered();
    expect(location.hash).to.equal('#map=2/0/0//20/60/perspective');
    viewer.back();
    expect(angles(viewer)).to.eql([0, 0]);
    await viewer.whenRendered();
    location.hash = 'map=3/1/2//45/10/globe';
    await once(viewer, 'moveend');
    expect([...angles(viewer), viewer.view]).to.eql([45, 10, 'globe']);
  });

  it('limit the zoom and the place', async () => {
    const viewer = await built(
      '',
      'zoom="1" minzoom="5" maxzoom="7" zoomstep="0.5" bounds="0 0 40 40"',
    );
    const zooms = [0, 6.4, 20].map((zoom) => (viewer.zoomTo(20, 20, zoom), viewer.zoom));
    viewer.zoomTo(-50, 90);
    const { bottomRight } = viewer.extent;
    expect(zooms).to.eql([5, 6.5, 7]);
    expectClose([bottomRight.gcrs.horizontal, bottomRight.gcrs.vertical], [40, 0], 0.02);
    viewer.zoomTo(20, 20, 6.5);
    const [left, right] = [20, 21].map((lon) => viewer.convert([lon, 20], 'gcrs', 'map')[0]);
    expectClose([left, right - left], [200, (256 * 2 ** 6.5) / 360], 0.6);
  });
});

describe('a tilted map', () => {
  it('covers the ground with few tiles, coarser with distance, and needs no CORS', async () => {
    const url = OTHER_ORIGIN + (await imageFolder(BLUE, { cors: false }));
    const viewer = await drawn(
      layer(tiles(url)),
      'lat="10" lon="10" zoom="10" pitch="80" bearing="25"',
    );
    const asked = await requests(url);
    expect(new Set(asked.map((path) => path.split('/')[0])).size).to.be.above(2);
    expect(asked.length).to.be.below(60);
    const { find } = await screen(viewer);
    expect(find(([red]) => red > 8, [0, 100, 400, 245]).slice(0, 3)).to.eql([]);
    expect(find(BLUE, [0, 0, 400, 60])).to.eql([]);
  });
});

describe('visitors', () => {
  it('turn and tilt by mouse, keys and fingers', async () => {
    await emulate({ 'prefers-reduced-motion': 'reduce' });
    const viewer = await drawn(
      '',
      `${AT_ZOOM_2} controls controlslist="compass" gestures="greedy"`,
    );
    await drag([200, 200], [240, 140], { button: 'right' });
    expect([...angles(viewer), part(viewer, 'menu')]).to.eql([20, 30, null]);
    await holding('Control', () => drag([200, 200], [220, 200]));
    await press('Shift+ArrowRight', 'Shift+ArrowDown');
    expect(angles(viewer)).to.eql([45, 20]);
    await click(part(viewer, 'compass'));
    await swipe(
      [
        [150, 200],
        [150, 140],
      ],
      [
        [250, 200],
        [250, 140],
      ],
    );
    expect(angles(viewer)).to.eql([0, 50]);
    await swipe(
      [
        [150, 150],
        [165, 115],
      ],
      [
        [250, 150],
        [235, 185],
      ],
    );
    expectClose(angles(viewer), [315, 50], 0.1);
    await rightClick([200, 100]);
    await until(() => part(viewer, 'menu'));
  });

  it('cannot turn a map that has not asked for it', async () => {
    await emulate({ 'prefers-reduced-motion': 'reduce' });
    const viewer = await drawn('', AT_ZOOM_2);
    await holding('Control', () => drag([200, 200], [220, 170]));
    await press('Shift+ArrowRight');
    expect([...angles(viewer), viewer.lon > 60]).to.eql([0, 0, true]);
  });

  it('have buttons for the view, the lock and the list of features', async () => {
    const viewer = await drawn('', `${AT_ZOOM_2} controls controlslist="view static featureindex"`);
    for (const name of ['view', 'static', 'featureindex']) await click(part(viewer, name));
    expect([viewer.view, viewer.pitch, viewer.static, viewer.featureIndex]).to.eql([
      'perspective',
      60,
      true,
      true,
    ]);
    await tabInto(viewer);
    expect(part(viewer, 'feature-index').textContent).to.contain('No features');
  });
});

describe('flying and fitting', () => {
  it('arrives exactly, by way of places between', async () => {
    const viewer = await built('', AT_ZOOM_2);
    const moves = record(viewer, 'move');
    await viewer.flyTo({ lat: 10, lon: 20, zoom: 5, bearing: 90, pitch: 30, duration: 600 });
    expect([viewer.lat, viewer.lon, viewer.zoom, ...angles(viewer), moves.length > 3]).to.eql([
      10,
      20,
      5,
      90,
      30,
      true,
    ]);
  });

  it('yields to the visitor, and jumps under reduced motion', async () => {
    const viewer = await drawn('', AT_ZOOM_2);
    await Promise.all([viewer.flyTo({ lon: 100, duration: 60_000 }), drag([200, 150], [220, 150])]);
    await viewer.whenRendered();
    expect(viewer.lon).to.be.below(0);
    await emulate({ 'prefers-reduced-motion': 'reduce' });
    void viewer.flyTo({ lon: 100, duration: 60_000 });
    expect(viewer.lon).to.equal(100);
  });

  it('pads each side, and turns to fit', async () => {
    const viewer = await built(
      layer(place('linestring', '-1 -1 1 1', solid('red'))),
      `${AT_ZOOM_2} zoomstep="any"`,
    );
    const ends = () =>
      [
        [-1, -1],
        [1, 1],
      ].flatMap((end) => viewer.convert(end, 'gcrs', 'map'));
    $('map-layer').zoomTo({ padding: { left: 250, right: 50 } });
    expectClose(ends(), [250, 200, 350, 100], 1.5);
    $('map-feature').zoomTo({ bearing: 'auto', animate: true });
    await once(viewer, 'moveend');
    const [x0, y0, x1, y1] = ends();
    // Its longest lie is along the viewport's diagonal.
    expectClose([Math.hypot(x1 - x0, y1 - y0)], [500], 8);
  });
});
