import { ZXY, extent, layer, link, mapml } from './support/markup.js';
import { drawn, expect, message } from './support/page.js';
import { BLUE, RED, WHITE, expectPixels, screen } from './support/pixels.js';
import { OTHER_ORIGIN, log, served } from './support/server.js';

const MVT = `${location.origin}/demo/generated/vector/{z}/{x}/{y}.mvt`;
const ARCHIVE = new Uint8Array(await (await fetch('/demo/generated/world.pmtiles')).arrayBuffer());

/** The Sahara is at the centre, and the Atlantic at the left edge. Neither point is under a label. */
const VIEW = 'lat="22" lon="10" zoom="3"';
const [LAND, SEA] = [
  [212, 158],
  [10, 150],
];

const INPUTS = ZXY.replace('type="zoom"', 'type="zoom" min="0" max="3"');
const stylesheet = (href) =>
  `<map-link rel="stylesheet" type="application/pmtiles+stylesheet" href="${href}"></map-link>`;
const moduleWith = (source) => served({ type: 'text/javascript', body: source });
const vectorLayer = (tref, type, href) =>
  layer(
    `<map-meta name="zoom" content="min=0,max=9"></map-meta>${extent(INPUTS + link('tile', tref, `type="${type}"`) + (href ? stylesheet(href) : ''))}`,
  );
const loaded = (pattern) =>
  performance.getEntriesByType('resource').some(({ name }) => pattern.test(name));

describe('vector tiles', () => {
  it('loads none of their libraries until a link needs them', async () => {
    await drawn('', VIEW);
    expect(loaded(/dist\/(themes|painted|pmtiles|protomaps)/)).to.equal(false);
  });

  it('draws a named theme in the engine, from a PMTiles archive read by ranges', async () => {
    const archive = await served(
      { bytes: ARCHIVE, type: 'application/octet-stream' },
      'world.pmtiles',
    );
    const module = await moduleWith(
      `export const pmtilesRulesReady = Promise.resolve(new Map([[location.origin + '${archive}', { theme: { theme: 'dark' } }]]));`,
    );
    const viewer = await drawn(vectorLayer(archive, 'application/pmtiles', module), VIEW);
    // The dark flavour's earth and water, as @protomaps/basemaps defines them.
    await expectPixels(viewer, [...LAND, [0x1f, 0x1f, 0x1f]], [...SEA, [0x31, 0x35, 0x3f]]);
    expect((await log(archive)).every(({ headers }) => headers.range)).to.equal(true);
    expect([
      viewer.engine.getLayersOrder().some((id) => id.endsWith('/earth')),
      loaded(/dist\/themes/),
    ]).to.eql([true, true]);
  });

  it('paints rules past 180°', async () => {
    const module = await moduleWith(`
      const PAINT_RULES = [{ dataLayer: 'countries', symbolizer: new protomapsL.PolygonSymbolizer({ fill: 'red' }) }];
      export const pmtilesRules = new Map([['${MVT}', { rules: { PAINT_RULES, LABEL_RULES: [] } }]]);`);
    const content = vectorLayer(MVT, 'application/vnd.mapbox-vector-tile', module);
    // Alaska, at 152° west and 65° north, and the Pacific below it.
    await expectPixels(
      await drawn(content, 'lat="65" lon="180" zoom="2"'),
      [280, 150, RED],
      [280, 240, WHITE],
    );
  });

  it('paints rules with library and home-made symbolizers, sharp past the data’s depth', async () => {
    const module = await moduleWith(`
      const dot = { draw(context, [[{ x, y }]]) { context.fillStyle = 'blue'; context.fillRect(x - 6, y - 6, 12, 12); } };
      const PAINT_RULES = [
        { dataLayer: 'countries', symbolizer: new protomapsL.PolygonSymbolizer({ fill: 'red' }) },
        { dataLayer: 'places', symbolizer: dot, filter: (zoom, feature) => feature.props.name === 'Chad' },
      ];
      export const pmtilesRules = new Map([['${MVT}', { rules: { PAINT_RULES, LABEL_RULES: [] } }]]);`);
    const viewer = await drawn(
      vectorLayer(MVT, 'application/vnd.mapbox-vector-tile', module),
      VIEW,
    );
    const pixels = await screen(viewer);
    pixels.expect([...LAND, RED], [...SEA, WHITE]);
    const [left, top, right, bottom] = pixels.boundsOf(BLUE);
    viewer.zoomTo(
      ...viewer.convert([(left + right) / 2, (top + bottom) / 2], 'map', 'gcrs').reverse(),
      7,
    );
    expect((await screen(viewer)).find(BLUE).length).to.be.within(121, 144);
  });

  it('says what is missing when a stylesheet has no entry for them', async () => {
    await drawn(
      vectorLayer(
        MVT,
        'application/vnd.mapbox-vector-tile',
        await moduleWith('export const pmtilesRules = new Map();'),
      ),
      VIEW,
    );
    await message(/has no style for this link; expected the key "http.*\{z\}\/\{x\}\/\{y\}.mvt"/);
  });

  it('does not run a module that remote content names on another origin', async () => {
    const module = OTHER_ORIGIN + (await moduleWith('window.ran = true;'));
    await drawn(
      layer(
        '',
        `src="${await served(mapml(extent(INPUTS + link('tile', MVT, 'type="application/vnd.mapbox-vector-tile"')), stylesheet(module)))}"`,
      ),
      VIEW,
    );
    await message(/was not run: .* must come from this page's own origin/);
    expect([window.ran, await log(module)]).to.eql([undefined, []]);
  });
});
