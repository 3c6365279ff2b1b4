import { test } from 'node:test';
import { expect, expectClose } from '../../support.mjs';
import { positions, read, refusal } from '../support.mjs';

const point = { type: 'Point', coordinates: [2.5, 48.25] };
const feature = (properties) => ({ type: 'Feature', properties, geometry: point });
const collection = (properties, more) => ({
  type: 'FeatureCollection',
  features: [feature(properties)],
  ...more,
});
const readJson = (json) => read(JSON.stringify(json));

for (const [name, json] of Object.entries({
  'properties named like other formats’ keys': collection({
    tiles: ['a'],
    sources: {},
    version: 8,
    arcs: [],
    error: 1,
  }),
  'a collection with its own "sources"': collection({}, { sources: {}, layers: [] }),
  'a list of geometries': [point],
  'a list of collections': [collection({})],
  'a collection in a wrapper': { status: 'ok', data: collection({}) },
  'records in a wrapper': {
    result: { fields: [], records: [{ Latitude: '48.25', Longitude: '2.5' }] },
  },
  'records with a nested position': [{ name: 'a', location: { lat: 48.25, lng: 2.5 } }],
  'records with a geometry': [{ name: 'a', the_geom: point }],
  'records whose type is a geometry’s': [{ type: 'Point', lat: 48.25, lon: 2.5 }],
  'rows under a header': {
    values: [
      ['lat', 'lon'],
      ['48.25', '2.5'],
    ],
  },
  'one record': { name: 'a', latitude: 48.25, longitude: 2.5 },
  'a VectorFeature': {
    type: 'VectorFeature',
    properties: {},
    geometry: { type: 'Point', is3D: false, coordinates: { x: 2.5, y: 48.25 } },
  },
})) {
  test(`JSON is read from ${name}`, async () => {
    const result = await readJson(json);
    expect([positions(result), result.warnings]).to.eql([[point.coordinates], []]);
  });
}

test('a record keeps all but its position, with its types', async () => {
  const { features } = await readJson([
    { id: 7, code: '12', at: { lat: 1.5, lon: 2.5 }, tags: { a: true } },
  ]);
  expect([features[0].id, features[0].properties]).to.eql([
    7,
    { id: 7, code: '12', tags: { a: true } },
  ]);
});

test('S2 positions lie where the cube’s faces put them', async () => {
  const on = (face, x, y) => ({
    type: 'S2Feature',
    face,
    properties: {},
    geometry: { type: 'Point', coordinates: { x, y } },
  });
  const centres = [0, 1, 2, 3, 4, 5].map((face) => on(face, 0.5, 0.5));
  // A cube's corner is at a latitude of atan(1 / √2), and s = 0.75 is u = 5 / 12.
  const others = [on(0, 1, 1), on(2, 0, 0), on(4, 1, 0), on(1, 0.75, 0.5)];
  const result = await readJson({
    type: 'S2FeatureCollection',
    faces: [0],
    features: [...centres, ...others],
  });
  expectClose(
    positions(result).flat(),
    [
      0, 0, 90, 0, 0, 90, 180, 0, -90, 0, 0, -90, 45, 35.26439, 45, 35.26439, -135, -35.26439,
      112.619865, 0,
    ],
    1e-5,
  );
});

test('an S2 edge follows its great circle', async () => {
  const coordinates = [
    { x: 0, y: 1 },
    { x: 1, y: 1 },
  ];
  const [line] = positions(
    await readJson({ type: 'S2Feature', face: 0, geometry: { type: 'LineString', coordinates } }),
  );
  expectClose(line[(line.length - 1) / 2], [0, 45], 1e-6);
});

test('a server’s error is passed on, and so is its word that there is more', async () => {
  for (const json of [
    { error: 'Key expired' },
    { errors: [{ title: 'Key expired' }] },
    { code: 'Denied', description: 'Key expired' },
    { exceptions: [{ code: 'X', text: 'Key expired' }] },
    { message: 'Key expired' },
  ])
    expect(await refusal(JSON.stringify(json))).to.match(/answered with an error: .*Key expired/);
  const warningsOf = async (more) => (await readJson(collection({}, more))).warnings.join();
  expect(await warningsOf({ totalFeatures: 9 })).to.match(/only the first 1 of 9/);
  expect(await warningsOf({ links: [{ rel: 'next' }] })).to.match(/only the first 1;/);
  expect(await warningsOf({ numberMatched: 1, links: [{ rel: 'next' }] })).to.equal('');
});

test('a sequence that breaks off keeps what came before', async () => {
  const line = JSON.stringify(feature({}));
  const { features, warnings } = await read(`${line}\n${line}\n${line.slice(0, 30)}`);
  expect(features).to.have.length(2);
  expect(warnings.join()).to.match(/follows its first 2 JSON values is left out.*cut off/);
});
