import {
  click,
  drag,
  holding,
  hover,
  press,
  swipe,
  tabInto,
  touch,
  wheel,
} from './support/input.js';
import { AT_ZOOM_2, box, feature, layer, solid, tiles } from './support/markup.js';
import {
  built,
  drawn,
  expect,
  expectClose,
  mount,
  once,
  part,
  record,
  until,
  viewerMarkup,
} from './support/page.js';
import { RED, WHITE, expectPixels } from './support/pixels.js';
import { imageFolder, requests } from './support/server.js';

const centreOf = (viewer) => viewer.convert([viewer.lon, viewer.lat], 'gcrs', 'tcrs');

async function after(viewer, input) {
  await Promise.all([once(viewer, 'moveend'), input()]);
  await viewer.whenRendered();
}

describe('gestures', () => {
  it('drags the map, and the drag is not a click', async () => {
    const viewer = await drawn(layer(feature(box(180, 130, 220, 170), solid('red'))), AT_ZOOM_2);
    const clicks = record(viewer, 'preclick');
    await after(viewer, () => drag([100, 100], [160, 70]));
    expectClose(centreOf(viewer), [452, 542], 1e-6);
    await expectPixels(viewer, [242, 102, RED], [278, 138, RED], [200, 150, WHITE]);
    expect(clicks).to.eql([]);
  });

  for (const projection of ['OSMTILE', 'CBMTILE']) {
    it(`zooms about the pointer by wheel and double click, resting on ${projection}'s levels`, async () => {
      const viewer = await built('', `projection="${projection}" lat="50" lon="-90" zoom="4"`);
      const ground = viewer.convert([300, 80], 'map', 'gcrs');
      const steps = [
        [5, () => wheel([300, 80], -120)],
        [6, () => click([300, 80], { count: 2 })],
        [5, () => wheel([300, 80], 120)],
        [4, () => holding('Shift', () => click([300, 80], { count: 2 }))],
        [5, () => wheel([300, 80], -30)],
      ];
      for (const [zoom, input] of steps) {
        await after(viewer, input);
        expect(viewer.zoom).to.equal(zoom);
        expectClose(viewer.convert(ground, 'gcrs', 'map'), [300, 80], 2);
      }
    });
  }

  it('asks for the tiles that a pinch uncovers while the fingers are still down @chromium', async () => {
    const images = await imageFolder(RED);
    const viewer = await drawn(layer(tiles(images)), 'zoom="6"');
    await touch('Start', [40, 150], [360, 150]);
    for (const gap of [120, 80, 40, 20]) await touch('Move', [200 - gap, 150], [200 + gap, 150]);
    await until(async () => (await requests(images)).some((path) => path.startsWith('3/')));
    await after(viewer, () => touch('End'));
    expect(viewer.zoom).to.equal(3);
  });

  it('pinches and drags by touch @chromium', async () => {
    const viewer = await built('', 'projection="CBMTILE" lat="50" lon="-90" zoom="4"');
    // Three times the spread is nearest to two of CBMTILE's levels, which differ by about 1.7.
    await after(viewer, () =>
      swipe(
        [
          [170, 150],
          [110, 150],
        ],
        [
          [230, 150],
          [290, 150],
        ],
      ),
    );
    expectClose([viewer.zoom, viewer.lat, viewer.lon], [6, 50, -90], 0.05);
    const before = centreOf(viewer);
    await after(viewer, () =>
      swipe([
        [200, 150],
        [120, 190],
      ]),
    );
    expectClose(centreOf(viewer), [before[0] + 80, before[1] - 40], 1e-3);
  });

  it('zooms to a box drawn with Shift', async () => {
    const viewer = await built('', AT_ZOOM_2);
    await after(viewer, () => holding('Shift', () => drag([200, 120], [290, 180])));
    expect(viewer.zoom).to.equal(4);
    expectClose(centreOf(viewer), [557 * 4, 512 * 4], 1e-6);
  });

  it('pans and zooms by keyboard', async () => {
    const viewer = await built('', AT_ZOOM_2);
    const focuses = record(viewer, 'mapfocused');
    await tabInto(viewer);
    for (const [key, centre] of [
      ['ArrowRight', [592, 512]],
      ['Shift+ArrowUp', [592, 272]],
      ['Control+ArrowLeft', [576, 272]],
      ['Equal', [1152, 544]],
      ['Minus', [576, 272]],
      ['Shift+Equal', [4608, 2176]],
    ]) {
      await after(viewer, () => press(key));
      expectClose(centreOf(viewer), centre, 1e-6);
    }
    await press('6');
    await viewer.whenRendered();
    expect([viewer.zoom, focuses.length]).to.eql([5, 1]);
  });

  it('tells the page where the pointer is', async () => {
    const viewer = await built('', AT_ZOOM_2);
    const events = record(
      viewer,
      'mouseover',
      'mousemove',
      'mousedown',
      'mouseup',
      'preclick',
      'click',
      'mouseout',
    );
    await click([328, 150]);
    await hover([600, 150]);
    const ours = events.filter((event) => event instanceof CustomEvent);
    expect([...new Set(ours.map(({ type }) => type))]).to.eql([
      'mouseover',
      'mousemove',
      'mousedown',
      'mouseup',
      'preclick',
      'click',
      'mouseout',
    ]);
    const { lat, lon, x, y } = ours.find(({ type }) => type === 'click').detail;
    expectClose([lat, lon, x, y], [0, 45, 328, 150], 1e-9);
  });

  it('holds still when static, except for script', async () => {
    const viewer = await built('', `${AT_ZOOM_2} static`);
    const moves = record(viewer, 'movestart');
    await drag([100, 100], [160, 70]);
    await wheel([200, 150], -120);
    await click([200, 100], { count: 2 });
    await press('ArrowLeft', 'Equal');
    await viewer.whenRendered();
    expect(moves).to.eql([]);
    viewer.zoomTo(1, 2, 3);
    expect(viewer.zoom).to.equal(3);
  });

  describe('in a page that scrolls', () => {
    async function inArticle(attributes = '') {
      const viewer = mount(
        `${viewerMarkup('', `${AT_ZOOM_2} ${attributes}`)}<div style="height:3000px"></div>`,
      );
      await viewer.whenRendered();
      return viewer;
    }

    it('leaves the wheel to the page, with a hint, until Ctrl is held or the map has focus', async () => {
      const viewer = await inArticle();
      await wheel([200, 200], 50);
      await until(() => scrollY === 50);
      expect([viewer.zoom, part(viewer, 'gesture-hint').textContent]).to.eql([
        2,
        'Hold Ctrl and scroll to zoom the map',
      ]);
      await after(viewer, () => holding('Control', () => wheel([200, 100], -120)));
      await click([200, 100]);
      await after(viewer, () => wheel([200, 100], -120));
      expect([viewer.zoom, scrollY]).to.eql([4, 50]);
    });

    it('leaves one finger to the page and takes two @chromium', async () => {
      const viewer = await inArticle();
      await swipe([
        [200, 250],
        [200, 190],
      ]);
      await until(() => scrollY > 0);
      expect(viewer.lat).to.equal(0);
      await after(viewer, () =>
        swipe(
          [
            [150, 100],
            [190, 100],
          ],
          [
            [250, 100],
            [290, 100],
          ],
        ),
      );
      expectClose(centreOf(viewer), [472, 512], 1);
    });

    it('takes the wheel when greedy, and never when cooperative', async () => {
      const greedy = await inArticle('gestures="greedy"');
      await after(greedy, () => wheel([200, 150], 120));
      expect([greedy.zoom, scrollY]).to.eql([1, 0]);
      const polite = await inArticle('gestures="cooperative"');
      await click([200, 200]);
      await wheel([200, 200], 50);
      await until(() => scrollY === 50);
      expect(polite.zoom).to.equal(2);
    });
  });
});
