import 'axe-core/axe.min.js';
import { click, press, rightClick, tabInto, type } from './support/input.js';
import {
  AT_ZOOM_2,
  ZXY,
  box,
  extent,
  feature,
  layer,
  link,
  mapml,
  named,
  style,
} from './support/markup.js';
import {
  $,
  drawn,
  emulate,
  expect,
  message,
  once,
  part,
  parts,
  replaceMember,
  until,
} from './support/page.js';
import { screen } from './support/pixels.js';
import { imageFolder, served } from './support/server.js';

async function fullMap() {
  const [image, results] = [
    await imageFolder([207, 227, 242]),
    await served({
      type: 'application/json',
      body: JSON.stringify({ features: [{ properties: { name: 'Lake' } }] }),
    }),
  ];
  const links = `<map-link rel="license" title="Survey" href="/terms"></map-link><map-link rel="legend" href="${await served({ png: { width: 60, height: 12 } })}"></map-link>
    <map-link rel="self style" title="Day" href="day"></map-link><map-link rel="style" title="Night" href="night"></map-link><map-link rel="search" tref="${results}"></map-link>`;
  const sublayer = extent(
    `${ZXY}<map-select name="year"><map-option>2020</map-option></map-select>${link('tile', image)}${link('query', await served(mapml(named('Answer', box(0, 0, 9, 9)))))}`,
    'label="Ground"',
  );
  const shapes =
    style('.park { fill: green }') +
    named('Pond', box(180, 200, 220, 240), 'class="park"') +
    feature(`<map-a href="#3,0,0">${box(100, 200, 130, 230)}</map-a>`) +
    feature(box(260, 200, 280, 220));
  const viewer = await drawn(
    `<map-caption>Test map</map-caption>${layer(links + sublayer, 'label="Base"')}${layer(shapes, 'label="Places"')}${layer('', `src="${await served({ status: 404 })}"`)}`,
    `${AT_ZOOM_2} controls controlslist="search geolocation"`,
  );
  await message(/status 404/);
  return viewer;
}

/** Each opens something and leaves it open. Esc closes it. */
const STATES = {
  async features(viewer) {
    await tabInto(viewer);
    await press('Tab');
  },
  index: (viewer) => tabInto(viewer),
  popup: () => $('#Pond').click(),
  async query(viewer) {
    await click([100, 270]);
    await until(
      () => part(viewer, 'popup')?.querySelector('iframe').contentDocument.body.textContent,
    );
  },
  async menu() {
    await rightClick([80, 20]);
    await press('c');
  },
  async layers(viewer) {
    await click(part(viewer, 'layers'));
    for (const button of [...parts(viewer, 'layer-settings'), ...parts(viewer, 'extent-settings')])
      if (button.ariaExpanded === 'false') button.click();
    await until(() => part(viewer, 'legend').querySelector('img'));
  },
  async search(viewer) {
    await click(part(viewer, 'search'));
    await Promise.all([once(viewer, 'mapsearch'), type('L').then(() => press('Enter'))]);
  },
  async shortcuts(viewer) {
    if (!part(viewer, 'shortcuts').checkVisibility())
      await click(part(viewer, 'attribution-toggle'));
    await click(part(viewer, 'shortcuts'));
    expect(part(viewer, 'shortcuts-panel')).not.to.equal(null);
  },
  async notice(viewer) {
    viewer.toggleDebug();
    viewer.locate({ timeout: 0 });
    await once(viewer, 'locationerror');
  },
};

describe('accessibility', () => {
  for (const [scheme, width, height] of [
    ['light', 780, 580],
    ['dark', 360, 560],
    ['light', 300, 150],
  ]) {
    it(`axe finds nothing with each panel, menu and popup open: ${scheme}, ${width} by ${height}`, async function () {
      this.timeout(90_000);
      await emulate({ 'prefers-color-scheme': scheme, 'prefers-reduced-motion': 'reduce' });
      replaceMember(M.options, 'featureIndexOverlayOption', true);
      const viewer = await fullMap();
      Object.assign(viewer, { width, height });
      await viewer.whenRendered();
      const found = [];
      for (const [name, open] of Object.entries(STATES)) {
        if (height < 200 && (name === 'query' || name === 'search')) continue;
        await open(viewer);
        await screen(viewer, `${scheme}-${width}-${name}`);
        const { violations } = await axe.run(viewer, {
          iframes: false,
          rules: { 'target-size': { enabled: true } },
        });
        found.push(
          ...violations.flatMap(({ id, nodes }) =>
            nodes.map(
              ({ html, failureSummary }) =>
                `${name}: ${id}: ${html.slice(0, 120)} ${failureSummary.slice(0, 160)}`,
            ),
          ),
        );
        await press('Escape', 'Escape', 'Escape');
        viewer.zoomTo(0, 0);
      }
      expect(found.join('\n')).to.equal('');
    });
  }

  it('keeps controls outlined and legible in forced colours', async () => {
    await emulate({ 'forced-colors': 'active' });
    const viewer = await drawn(
      layer(style('path { stroke: red !important; fill: red !important }')),
      `${AT_ZOOM_2} controls`,
    );
    const pixels = await screen(viewer, 'forced-colors');
    // The card's outline, then the plus sign, which rules for features must not recolour.
    pixels.expect([4, 50, [0, 0, 0], 30], [27, 27, [0, 0, 0], 60]);
  });
});
