import { click, press, tabInto } from './support/input.js';
import {
  SIZE,
  ZXY,
  coordinates,
  edges,
  extent,
  layer,
  link,
  mapml,
  place,
  solid,
  style,
  tiles,
} from './support/markup.js';
import {
  $,
  built,
  drawn,
  expect,
  expectClose,
  focused,
  message,
  once,
  part,
  record,
  textOf,
} from './support/page.js';
import { BLUE, RED, WHITE, expectPixels, screen } from './support/pixels.js';
import { imageFolder, reply, requests, served } from './support/server.js';

/** The antimeridian runs down the middle. 170° east is at x = 172, and 170° west at x = 228. */
const DATE_LINE = 'lat="0" lon="180" zoom="2"';

/** The world is 256 px wide, from x = 72 to 328, so 135° east is at 296 and its copy at 40. */
const WHOLE_WORLD = 'lat="0" lon="0" zoom="0"';

const DOTS = style('path { --map-marker: square; fill: red; stroke: none }');
const square = (west, color = 'red', south = -5) =>
  place(
    'polygon',
    `${west} ${south} ${west + 10} ${south} ${west + 10} ${south + 10} ${west} ${south + 10}`,
    solid(color),
  );
const dot = (name, lon, lat = 0) =>
  `<map-feature id="${name}"><map-featurecaption>${name}</map-featurecaption><map-properties>About ${name}</map-properties>
    <map-geometry><map-point>${coordinates(`${lon} ${lat}`)}</map-point></map-geometry></map-feature>`;
const json = (value) => served({ type: 'application/json', body: JSON.stringify(value) });
const collection = (...geometries) => ({
  type: 'FeatureCollection',
  features: geometries.map((geometry) => ({
    type: 'Feature',
    properties: { name: 'There' },
    geometry,
  })),
});
const pointAt = (lon, lat = 0) => ({ type: 'Point', coordinates: [lon, lat] });
const RED_CIRCLES = { type: 'circle', paint: { 'circle-color': 'red' } };
const jsonStyle = (...layers) =>
  `<map-style type="application/json">${JSON.stringify(layers)}</map-style>`;

describe('across the antimeridian', () => {
  it('points, areas and labels are drawn on both sides', async () => {
    const src = await json(collection(pointAt(170), pointAt(-170)));
    const label = style('path { --map-label: caption; --map-label-color: blue }');
    const viewer = await drawn(
      layer(DOTS + label, `src="${src}"`) + layer(square(-150)),
      DATE_LINE,
    );
    const pixels = await screen(viewer);
    pixels.expect([172, 150, RED], [228, 150, RED], [300, 150, RED], [200, 150, WHITE]);
    const isInk = ([red, , blue]) => blue > red + 80;
    expect(pixels.find(isInk, [205, 155, 255, 180]).length).to.be.above(20);
  });

  it('a feature takes clicks and focus in the copy where it is seen', async () => {
    const viewer = await drawn(layer(DOTS + dot('west', -170)), DATE_LINE);
    const middleOf = (element) =>
      element.getBoundingClientRect().x + element.getBoundingClientRect().width / 2;
    await tabInto(viewer);
    await press('Tab');
    expect(focused(viewer).ariaLabel).to.equal('west');
    expect(middleOf(focused(viewer))).to.be.closeTo(228, 1.5);
    const clicks = record($('#west'), 'click');
    await click([228, 150]);
    await viewer.whenRendered();
    expect([clicks.length, textOf(part(viewer, 'popup-content'))]).to.eql([1, 'About west']);
    expect(middleOf(part(viewer, 'popup'))).to.be.closeTo(228, 1.5);
    expect($('map-layer').disabled).to.equal(false);
  });

  it('JSON styles, MapLibre styles, vector tiles, MapML tiles and map-tile all go on', async () => {
    const source = { type: 'geojson', data: collection(pointAt(-170)) };
    const styleUrl = await json({
      version: 8,
      sources: { source },
      layers: [{ id: 'a', source: 'source', ...RED_CIRCLES }],
    });
    const tileFolder = await served(mapml(''));
    await reply(`${tileFolder}2/0/2`, { body: mapml(square(-175)) });
    const contents = {
      'a JSON style': layer(jsonStyle(RED_CIRCLES) + dot('a', -170)),
      'a style': layer('', `src="${styleUrl}"`),
      'MapML tiles': layer(
        extent(ZXY + link('tile', `${tileFolder}{z}/{x}/{y}`, 'type="text/mapml"')),
      ),
      'map-tile': layer(
        `<map-tile zoom="2" col="0" row="2" src="${await imageFolder(RED)}"></map-tile>`,
      ),
    };
    for (const [name, content] of Object.entries(contents)) {
      const pixels = await screen(await drawn(content, DATE_LINE));
      expect([pixels.at(228, 151), pixels.at(172, 151)], name).to.eql([RED, WHITE]);
    }
    const countries = jsonStyle({
      type: 'fill',
      'source-layer': 'countries',
      paint: { 'fill-color': 'red' },
    });
    const vector = link(
      'tile',
      '/demo/generated/vector/{z}/{x}/{y}.mvt',
      'type="application/vnd.mapbox-vector-tile"',
    );
    // Alaska, at 152° west and 65° north.
    await expectPixels(
      await drawn(layer(extent(ZXY + vector + countries)), 'lat="65" lon="180" zoom="2"'),
      [280, 150, RED],
    );
  });

  it('servers are asked about the first world, and for features on both of its sides', async () => {
    const [images, features] = [await imageFolder(BLUE), await served(mapml(square(160)))];
    await reply(`${features}-1`, { body: mapml(square(160) + square(-170)) });
    const inputs = edges('gcrs', ['longitude', 'latitude']) + SIZE;
    const viewer = await drawn(
      layer(extent(inputs + link('image', `${images}{w}`))) +
        layer(extent(inputs + link('features', `${features}{w}`))),
      'lat="0" lon="899" zoom="2"',
    );
    await expectPixels(viewer, [20, 20, BLUE], [160, 150, RED], [245, 150, RED]);
    const wests = async (url) => (await requests(url)).map((text) => Math.round(text));
    expect(await wests(images)).to.eql([109]);
    expect(await wests(features)).to.have.members([109, -180]);
    expect($('[rel=features]').shadowRoot.children.length).to.equal(2);
  });

  it('TileJSON bounds and a style’s may cross it', async () => {
    const images = await imageFolder(BLUE);
    const tileJson = {
      tilejson: '3.0.0',
      tiles: [`${location.origin}${images}{z}/{x}/{y}.png`],
      bounds: [165, -50, -175, -30],
    };
    const viewer = await drawn(
      layer('', `src="${await json(tileJson)}"`),
      'lat="-40" lon="180" zoom="3"',
    );
    await expectPixels(viewer, [150, 150, BLUE], [220, 150, BLUE]);
    expect(await requests(images)).to.have.members([
      '3/7/4.png',
      '3/7/5.png',
      '3/0/4.png',
      '3/0/5.png',
    ]);
    $('map-layer').zoomTo();
    expectClose([viewer.lon, viewer.zoom], [175, 3], 0.01);

    const raster = {
      version: 8,
      sources: { s: { type: 'raster', ...tileJson } },
      layers: [{ id: 'a', type: 'raster', source: 's' }],
    };
    await expectPixels(
      await drawn(layer('', `src="${await json(raster)}"`), 'lat="-40" lon="180" zoom="3"'),
      [150, 150, BLUE],
      [220, 150, BLUE],
    );
  });

  it('fit, zoomTo and zoomToExtent take the short way', async () => {
    const viewer = await drawn(layer(DOTS + dot('a', 178, -17) + dot('b', -178.5, -17)), 'fit');
    expect((await screen(viewer)).boundsOf(RED).map(Math.round)).to.satisfy(
      ([left, , right]) => left > 50 && right < 350 && right - left > 60,
    );
    expectClose([viewer.lon], [179.75], 0.01);
    viewer.zoomTo(0, 0, 3);
    $('map-layer').zoomTo();
    expectClose([viewer.lon], [179.75], 0.01);
    viewer.zoomToExtent(177, -19, -178, -16);
    // 5° is 228 px at level 6.
    expectClose([viewer.lon, viewer.zoom], [179.5, 6], 1e-6);

    await built(layer(place('polygon', '177 -19 -178 -19 -178 -16 177 -16')));
    $('map-feature').zoomTo();
    expectClose([$('map-viewer').lon, $('map-viewer').zoom], [179.5, 6], 1e-6);
  });

  it('a search result does too, by its box or by its pieces', async () => {
    const pieces = {
      type: 'MultiLineString',
      coordinates: [
        [
          [177, -19],
          [180, -16],
        ],
        [
          [-180, -19],
          [-178, -16],
        ],
      ],
    };
    for (const more of [
      { bbox: [177, -19, -178, -16], geometry: pointAt(0) },
      { geometry: pieces },
    ]) {
      const url = await json({
        features: [{ type: 'Feature', properties: { name: 'Fiji' }, ...more }],
      });
      const viewer = await built(
        layer(link('search', `${url}?q={searchTerms}`)),
        'controls controlslist="search"',
      );
      await click(part(viewer, 'search'));
      await Promise.all([once(viewer, 'moveend'), press('F', 'i', 'Enter')]);
      expectClose([viewer.lon, viewer.zoom], [179.5, 6], 1e-6);
    }
  });
});

describe('wrap', () => {
  const FEATURES = square(130) + dot('a', 135, 40);
  const expectCopies = async (viewer, color) =>
    expectPixels(viewer, [296, 150, RED], [296, 119, RED], [40, 150, color], [40, 119, color]);

  it('auto draws a world that fits once, until there are tiles or a feature past 180°', async () => {
    const viewer = await drawn(layer(DOTS + FEATURES), WHOLE_WORLD);
    expect(viewer.wrap).to.equal('auto');
    await expectCopies(viewer, WHITE);
    viewer.insertAdjacentHTML('afterbegin', layer(tiles(await imageFolder(WHITE))));
    await expectCopies(viewer, RED);
    viewer.layers[0].checked = false;
    await expectCopies(viewer, WHITE);
    viewer.layers[1].insertAdjacentHTML('beforeend', dot('past', 200, -40));
    await expectCopies(viewer, RED);
  });

  it('on and off overrule it, for tiles too', async () => {
    const viewer = await drawn(layer(DOTS + FEATURES), `${WHOLE_WORLD} wrap="on"`);
    await expectCopies(viewer, RED);
    viewer.insertAdjacentHTML(
      'afterbegin',
      layer(tiles(await imageFolder(BLUE)) + dot('past', 225, -40) + square(220)),
    );
    viewer.wrap = 'off';
    await expectCopies(viewer, WHITE);
    // What was written at 225° is at 135° west, and nowhere else.
    await expectPixels(
      viewer,
      [200, 100, BLUE],
      [104, 181, RED],
      [104, 150, RED],
      [360, 181, WHITE],
      [360, 150, WHITE],
    );
    const clicks = record($('#a'), 'click');
    await click([40, 119]);
    expect(clicks).to.eql([]);
  });

  it('on repeats WGS84, whose tiles are asked for by their own columns', async () => {
    const images = await imageFolder(BLUE);
    const content =
      layer(tiles(images).replace('OSMTILE', 'WGS84')) +
      layer(DOTS + square(-150) + dot('a', -170)) +
      layer(jsonStyle(RED_CIRCLES) + dot('b', -100));
    const viewer = await drawn(content, 'projection="WGS84" lat="0" lon="180" zoom="0"');
    const expectEast = (ground, mark) =>
      expectPixels(viewer, [380, 100, ground], ...[214, 250, 314].map((x) => [x, 150, mark]));
    await expectEast(WHITE, WHITE);
    viewer.wrap = 'on';
    await expectEast(BLUE, RED);
    expect(await requests(images)).to.have.members(['0/1/0', '0/0/0']);
  });

  it('says why a cone cannot repeat, and what its values are', async () => {
    const viewer = await built('', 'projection="CBMTILE" wrap="on"');
    await message(/wrap="on" is ignored: copies of CBMTILE do not fit side by side/);
    viewer.wrap = 'yes';
    await message(/wrap="yes" is ignored; expected auto, on or off/);
  });
});
