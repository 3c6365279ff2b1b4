import { it } from 'node:test';
import { CBMTILE, OSMTILE } from '../../../../src/crs/built-in.js';
import {
  featuresOfPiece,
  isPacked,
  unpackerFor,
} from '../../../../src/formats/streaming/packed-features.js';
import { geographyFor, pack } from '../../../../src/formats/streaming/packing.js';
import { PartBuilder } from '../../../../src/markup/features/parts.js';
import { expect } from '../../support.mjs';

const FEATURES = [
  { type: 'Point', coordinates: [-75, 45, 120] },
  {
    type: 'LineString',
    coordinates: [
      [0, 0],
      [90, 0],
    ],
    bbox: [0, 0, 90, 0],
  },
  { type: 'Point', coordinates: [500_000, 4_000_000] },
  { type: 'Point', coordinates: [1, 2], crs: 'EPSG:3857' },
  null,
].map((geometry, id) => ({ type: 'Feature', id, properties: { name: `é${id}` }, geometry }));

/** As they reach the page from a worker that was told `map`. */
function received(projection, map) {
  const text = JSON.stringify(FEATURES);
  const piece = pack(JSON.parse(text), new TextEncoder().encode(text), geographyFor({ map }));
  return featuresOfPiece(structuredClone(piece), projection.geography, (bytes) =>
    JSON.parse(new TextDecoder().decode(bytes)),
  );
}

function pathsOf(feature, projection) {
  const builder = new PartBuilder({}, { projection, system: 'gcrs', zoom: 0 });
  return (
    unpackerFor()(feature, projection.geography, builder, {}) &&
    builder.drafts.map(({ kind, paths }) => [kind, paths.flat().map(Math.round)])
  );
}

it('packed features are plain GeoJSON to all who ask, and odd ones are not packed', () => {
  const features = received(OSMTILE, 'mercator');
  expect(features.map(isPacked)).to.eql([true, true, false, false, false]);
  for (const copy of [features, features.map((one) => ({ ...one })), structuredClone(features)])
    expect(copy).to.eql(FEATURES);
  features[0].geometry = FEATURES[1].geometry;
  expect([features[0].geometry, pathsOf(features[0], OSMTILE)]).to.eql([
    FEATURES[1].geometry,
    false,
  ]);
});

it('shapes lie where PROJ puts them, whichever side projects', () => {
  for (const map of ['mercator', undefined, 'EPSG:unknown'])
    expect(pathsOf(received(OSMTILE, map)[0], OSMTILE)).to.eql([['marker', [-8348962, 5621521]]]);
  expect(pathsOf(received(CBMTILE, CBMTILE.geography.definition)[0], CBMTILE)).to.eql([
    ['marker', [1578126, -198242]],
  ]);
});

it('shapes that were placed for another projection are not used', () => {
  expect(pathsOf(received(OSMTILE, 'mercator')[0], CBMTILE)).to.equal(false);
});
