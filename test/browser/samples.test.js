/** Files as people really bring them, with invented content. `expected.json` has the right result of each. */
import { layer } from './support/markup.js';
import { $, drawn, expect, expectClose, takeMessages } from './support/page.js';
import { screen } from './support/pixels.js';

const FOLDER = '/test/fixtures/samples/';
const EXPECTED = await (await fetch(`${FOLDER}expected.json`)).json();

/** Samples that are read whole, and also rightly warn. */
const WARNINGS = {
  'csv-length-column-b.csv': /two ways.*lat-column="Y".*lat-column="Breite"/,
  'kml-point-colour-a.kml': /pins stand in for 1 of its icons.*pin\.png/,
};

function boxOfFeatures(features) {
  const numbers = features.flatMap(({ geometry }) => geometry.coordinates.flat(3));
  const [xs, ys] = [0, 1].map((axis) => numbers.filter((_, index) => index % 2 === axis));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

describe('a sample file', () => {
  for (const [name, expected] of Object.entries(EXPECTED)) {
    it(name, async () => {
      const viewer = await drawn(layer('', `src="${FOLDER}${name}"`), 'fit');
      const { features } = $('map-layer').mapml2geojson();
      const messages = takeMessages();
      if (expected.orFeatures) expect(features).to.have.length(expected.orFeatures);
      // The element's name is left out, since it holds the file's.
      const said = messages.join('\n').replaceAll(name, '');
      if (expected.message) return expect(said).to.match(new RegExp(expected.message));
      expect(said).to.match(WARNINGS[name] ?? /^$/);
      expect(features).to.have.length(expected.features);
      expectClose(boxOfFeatures(features), expected.bbox, 0.0002);
      expect(features[0].properties).to.deep.include(expected.properties);
      const color = expected.paints?.match(/../g).map((pair) => parseInt(pair, 16));
      if (color) expect((await screen(viewer)).find(color).length).to.be.above(200);
    });
  }
});
