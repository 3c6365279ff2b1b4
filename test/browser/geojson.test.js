import fc from 'fast-check';
import { geojson2mapml, mapml2geojson } from '../../dist/mapml.js';
import { AT_ZOOM_2, coordinates, layer, mapml, place } from './support/markup.js';
import { $, built, expect, expectClose, message, mount } from './support/page.js';
import { DEFAULT_FILL, WHITE, expectPixels } from './support/pixels.js';
import { served } from './support/server.js';

const PROJ = await (await fetch('/test/fixtures/proj.json')).json();
const POINT = {
  name: 'Default Name',
  type: 'Feature',
  geometry: { type: 'Point', coordinates: [-75.6916809, 45.4186964] },
  properties: { desc: 'This is a Point' },
};
const COLLECTION = {
  title: 'Point Geometry',
  bbox: [-75.916809, 45.886964, -75.516809, 45.26964],
  type: 'FeatureCollection',
  features: [
    { type: 'Feature', geometry: POINT.geometry, properties: { prop0: 'This is a Point' } },
  ],
};

function expected({ label, projection = 'OSMTILE', extent = '', caption, properties }) {
  return (
    `<map-layer label="${label}" checked="">${extent}<map-meta name="projection" content="${projection}"></map-meta><map-meta name="cs" content="gcrs"></map-meta>` +
    `<map-feature><map-featurecaption>${caption}</map-featurecaption><map-geometry><map-point><map-coordinates>-75.6916809 45.4186964</map-coordinates></map-point></map-geometry>` +
    `<map-properties>${properties}</map-properties></map-feature></map-layer>`
  );
}

const DEFAULT_OUTPUT = expected({
  label: 'Point Geometry',
  extent:
    '<map-meta name="extent" content="top-left-longitude=-75.916809, top-left-latitude=45.886964, bottom-right-longitude=-75.516809,bottom-right-latitude=45.26964"></map-meta>',
  caption: 'Point Geometry',
  properties:
    '<table><thead><tr><th role="columnheader" scope="col">Property name</th><th role="columnheader" scope="col">Property value</th></tr></thead>' +
    '<tbody><tr><th scope="row">prop0</th><td itemprop="prop0">This is a Point</td></tr></tbody></table>',
});

const collectionOf = (...features) => ({
  type: 'FeatureCollection',
  features: features.map((feature) => ({
    type: 'Feature',
    geometry: POINT.geometry,
    properties: null,
    ...feature,
  })),
});

describe('geojson2mapml', () => {
  it('is one function, however it is reached', () => {
    expect([window.geojson2mapml, M.geojson2mapml, window.mapml2geojson, M.mapml2geojson]).to.eql([
      geojson2mapml,
      geojson2mapml,
      mapml2geojson,
      mapml2geojson,
    ]);
  });

  it('gives the documented output by default', () => {
    expect(geojson2mapml(COLLECTION).outerHTML).to.equal(DEFAULT_OUTPUT);
    expect(geojson2mapml(JSON.stringify(POINT)).getAttribute('label')).to.equal('Default Name');
  });

  it('gives the documented output for options as strings', () => {
    const properties = '<h3>This is a property heading</h3>';
    const output = geojson2mapml(POINT, {
      label: 'Example 1',
      projection: 'CBMTILE',
      caption: 'desc',
      properties,
    });
    expect(output.outerHTML).to.equal(
      expected({
        label: 'Example 1',
        projection: 'CBMTILE',
        caption: 'This is a Point',
        properties,
      }),
    );
    expect(
      geojson2mapml(POINT, { caption: 'constructor' }).querySelector('map-featurecaption')
        .textContent,
    ).to.equal('constructor');
  });

  it('gives the documented output for options as functions', () => {
    const output = geojson2mapml(POINT, {
      label: 'Example 2',
      caption: ({ geometry }) => `This point is located at: (${geometry.coordinates.join(', ')}).`,
      properties: ({ properties }) =>
        new DOMParser().parseFromString(`<h1>${properties.desc}'s property</h1>`, 'text/html').body
          .firstChild,
    });
    expect(output.outerHTML).to.equal(
      expected({
        label: 'Example 2',
        caption: 'This point is located at: (-75.6916809, 45.4186964).',
        properties: "<h1>This is a Point's property</h1>",
      }),
    );
  });

  it('clones a properties element, calls geometryFunction, and reports a function that returns no element', async () => {
    const output = geojson2mapml(collectionOf({ id: 0 }, { id: 'b' }), {
      properties: document.createElement('hr'),
      geometryFunction: (element, { id }) => Object.assign(element, { className: `id-${id}` }),
    });
    expect(
      [...output.querySelectorAll('map-feature')].map((feature) => [
        feature.firstChild.textContent,
        feature.querySelector('map-point').className,
        feature.lastChild.innerHTML,
      ]),
    ).to.eql([
      ['0', 'id-0', '<hr>'],
      ['b', 'id-b', '<hr>'],
    ]);
    expect(
      geojson2mapml(POINT, { properties: () => 'text' }).querySelector('map-properties').innerHTML,
    ).to.equal('');
    await message(/returned string; expected an Element/);
  });

  it('returns the element for a bare geometry, dropping heights', () => {
    expect(
      geojson2mapml({
        type: 'linestring',
        coordinates: [
          [1, 2, 9],
          [3, 4, 9],
        ],
      }).outerHTML,
    ).to.equal('<map-linestring><map-coordinates>1 2 3 4 </map-coordinates></map-linestring>');
  });

  it('keeps values as text, objects as JSON, and features with no geometry', () => {
    const output = geojson2mapml(
      collectionOf({
        geometry: null,
        properties: { '<b>': '<img src=x>', nested: { a: [1] }, none: null },
      }),
    );
    expect(output.querySelector('b, img')).to.equal(null);
    expect(mapml2geojson(output).features).to.eql([
      {
        type: 'Feature',
        geometry: null,
        properties: { '<b>': '<img src=x>', nested: '{"a":[1]}', none: '' },
      },
    ]);
  });

  it('names the place in invalid GeoJSON', () => {
    const ring = [
      [0, 0],
      [1, 'x'],
      [1, 1],
    ];
    expect(() =>
      geojson2mapml(collectionOf({}, { geometry: { type: 'Polygon', coordinates: [ring] } })),
    ).to.throw(
      'features[1].geometry.coordinates[0][1]: expected a position of two or more numbers, found [1,"x"]',
    );
    expect(() => geojson2mapml(collectionOf({ geometry: { type: 'Circle' } }))).to.throw(
      /features\[0\]\.geometry\.type: .*found "Circle"/,
    );
    expect(() => geojson2mapml({ type: 'FeatureCollection' })).to.throw(
      /at features: expected an array/,
    );
    expect(() => geojson2mapml('{"type":')).to.throw(/not JSON/);
    expect(() => geojson2mapml(null)).to.throw(/top level/);
  });

  it('appends to a viewer in its projection, and draws', async () => {
    const viewer = await built('', 'projection="WGS84" zoom="1"');
    const added = viewer.geojson2mapml({
      type: 'Polygon',
      coordinates: [
        [
          [-10, -10],
          [10, -10],
          [10, 10],
          [-10, 10],
        ],
      ],
    });
    expect([added.parentElement, added.getProjection()]).to.eql([viewer, 'WGS84']);
    await expectPixels(viewer, [200, 150, DEFAULT_FILL], [240, 150, WHITE]);
  });
});

describe('mapml2geojson', () => {
  it('gives the documented output, as a function and as a method', async () => {
    mount(DEFAULT_OUTPUT.replaceAll('map-layer', 'layer-'));
    expect(mapml2geojson($('layer-'))).to.eql(COLLECTION);
    await built(DEFAULT_OUTPUT);
    expect($('map-layer').mapml2geojson()).to.eql(COLLECTION);
    expect($('map-feature').mapml2geojson()).to.eql(COLLECTION.features[0]);
  });

  it('converts from each geometry’s own cs, unless told not to', async () => {
    const { gcrs, pcrs } = PROJ.CBMTILE[0];
    const tcrs = [
      (pcrs[0] + 34655800) / 7937.5158750317505,
      (39310000 - pcrs[1]) / 7937.5158750317505,
    ];
    const at = (cs, numbers) =>
      `<map-feature zoom="3"><map-geometry cs="${cs}"><map-point>${coordinates(numbers.join('\n'))}</map-point></map-geometry></map-feature>`;
    await built(
      layer(at('gcrs', gcrs) + at('pcrs', pcrs) + at('tcrs', tcrs)),
      'projection="CBMTILE"',
    );
    for (const { geometry } of $('map-layer').mapml2geojson().features)
      expectClose(geometry.coordinates, gcrs, 1e-7);
    expect(
      $('map-layer').mapml2geojson({ transform: false }).features[1].geometry.coordinates,
    ).to.eql(pcrs);
  });

  it('reads remote layers, unwraps spans and links, and takes properties three ways', async () => {
    const wrapped =
      '<map-feature><map-properties> <b>Two</b> words </map-properties><map-geometry><map-a href="#1,0,0"><map-linestring><map-coordinates>1 2 <map-span>3e0 4</map-span></map-coordinates></map-linestring></map-a></map-geometry></map-feature>';
    await built(
      layer('', `src="${await served(mapml(wrapped + place('point', '5 6')))}"`),
      AT_ZOOM_2,
    );
    expect($('map-layer').mapml2geojson().features).to.eql([
      {
        type: 'Feature',
        geometry: {
          type: 'LineString',
          coordinates: [
            [1, 2],
            [3, 4],
          ],
        },
        properties: { prop0: 'Two words' },
      },
      { type: 'Feature', geometry: { type: 'Point', coordinates: [5, 6] }, properties: null },
    ]);
    expect(
      $('map-layer').mapml2geojson({
        propertyFunction: (element) => ({ bold: element.querySelector('b').textContent }),
      }).features[0].properties,
    ).to.eql({ bold: 'Two' });
  });

  it('winds outer rings anticlockwise and holes clockwise, across the antimeridian too', () => {
    const ring = (...numbers) => [0, 2, 4, 0].map((at) => numbers.slice(at, at + 2));
    const wound = [ring(0, 0, 9, 0, 9, 9), ring(5, 1, 8, 4, 8, 1)];
    for (const rings of [wound, [ring(175, 0, -175, 0, -175, 9)]])
      for (const coordinates of [rings, rings.map((one) => one.toReversed())]) {
        const element = geojson2mapml({
          type: 'Feature',
          geometry: { type: 'Polygon', coordinates },
        });
        expect(mapml2geojson(element).features[0].geometry.coordinates).to.eql(rings);
      }
  });

  it('returns any geometry exactly as it went in if asked to, even through serialised markup', () => {
    const number = (limit) =>
      fc.double({ min: -limit, max: limit, noNaN: true }).map((value) => value + 0);
    const position = fc.tuple(number(180), number(90));
    const list = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 4 });
    const polygon = list(list(position, 3).map((ring) => [...ring, ring[0]]));
    const simple = Object.entries({
      Point: position,
      MultiPoint: list(position),
      LineString: list(position, 2),
      MultiLineString: list(list(position, 2)),
      Polygon: polygon,
      MultiPolygon: list(polygon),
    });
    const single = fc.oneof(
      ...simple.map(([type, arbitrary]) =>
        arbitrary.map((numbers) => ({ type, coordinates: numbers })),
      ),
    );
    const geometry = fc.oneof(
      { arbitrary: single, weight: 6 },
      {
        arbitrary: list(single).map((geometries) => ({ type: 'GeometryCollection', geometries })),
        weight: 1,
      },
    );
    const property = fc.property(geometry, (input) => {
      const copy = mount(
        geojson2mapml({ type: 'Feature', geometry: input, properties: null }).outerHTML,
      );
      expect(mapml2geojson(copy, { transform: false }).features[0].geometry).to.eql(input);
    });
    fc.assert(property, { seed: 20261221, numRuns: 500 });
  });
});
