import { test } from 'node:test';
import fc from 'fast-check';
import { readPositions } from '../../../../src/formats/xml/kml-geometry.js';
import { expect } from '../../support.mjs';
import { SEED, positions, read, refusal } from '../support.mjs';

const placemark = (inside) =>
  `<Placemark>${inside}<Point><coordinates>1.5,2.5</coordinates></Point></Placemark>`;
const kml = (inside) => `<kml><Document>${inside}</Document></kml>`;

test('coordinates give the same line however they are spaced', () => {
  const near = (base) =>
    fc.integer({ min: 1, max: 999 }).map((n) => Number((base + n / 1000).toFixed(3)));
  const property = fc.property(
    fc.array(fc.tuple(near(-76), near(45)), { minLength: 2 }),
    fc.constantFrom(',', ', ', ' , '),
    fc.constantFrom(' ', '\n', '\r\n\t', ', ', ',\n'),
    fc.constantFrom([], [0], [1200]),
    (line, comma, gap, height) => {
      const text = line.map((position) => [...position, ...height].join(comma)).join(gap);
      expect(
        readPositions(text).map((position) => position.slice(0, 2)),
        text,
      ).to.eql(line);
    },
  );
  fc.assert(property, { ...SEED, numRuns: 300 });
  expect(readPositions('-7,5,45,25,0 -7,75,45,5')).to.eql([
    [-7.5, 45.25],
    [-7.75, 45.5],
  ]);
});

test('any name survives being escaped, or put in CDATA', async () => {
  const name = fc
    .string({ unit: fc.constantFrom(...'a<>&;#"é ', '&amp;') })
    .map((text) => `a${text}a`);
  const property = fc.asyncProperty(name, async (text) => {
    for (const written of [
      text.replaceAll('&', '&amp;').replaceAll('<', '&#60;'),
      `<![CDATA[${text}]]>`,
    ])
      expect((await read(kml(placemark(`<name>${written}</name>`)))).features[0].properties).to.eql(
        { name: text },
      );
  });
  await fc.assert(property, SEED);
});

test('a file cut off anywhere says so, and never invents a place', async () => {
  const whole = kml(placemark('<name>a</name>').repeat(3));
  for (let length = 6; length < whole.length; length++) {
    const result = await read(whole.slice(0, length), {}, 'a.kml').catch(({ message }) => ({
      features: [],
      warnings: [message],
    }));
    expect(result.warnings.join(), `at ${length}`).to.match(/cut off/);
    expect(positions(result).filter((position) => position.join() !== '1.5,2.5')).to.eql([]);
  }
});

test('a description is clean text, even if its HTML was never escaped', async () => {
  const { features, warnings } = await read(
    kml(placemark('<description>Tea<br>and <b>cak</b>e&nbsp;&copy;</description>')),
  );
  expect([features[0].properties, warnings]).to.eql([{ description: 'Tea and cake ©' }, []]);
});

test('declared fields have their types, and tracks are lines', async () => {
  const { features } = await read(
    kml(`<Schema><SimpleField name="n" type="int"/></Schema><Placemark><ExtendedData><SchemaData><SimpleData name="n">7</SimpleData><SimpleData name="s">07</SimpleData></SchemaData></ExtendedData>
      <gx:Track><gx:coord>1 2 0</gx:coord><gx:coord>3 4 0</gx:coord></gx:Track></Placemark>`),
  );
  expect([features[0].properties, positions({ features })]).to.eql([
    { n: 7, s: '07' },
    [
      [
        [1, 2],
        [3, 4],
      ],
    ],
  ]);
});

test('GPX counts the points that it cannot place', async () => {
  const result = await read(
    '<gpx><rte><rtept lat="1" lon="2"/><rtept lat="" lon="2"/><rtept lat="3" lon="4"/></rte></gpx>',
  );
  expect([positions(result), result.warnings.join()]).to.eql([
    [
      [
        [2, 1],
        [4, 3],
      ],
    ],
    '1 points have no numbers for lat and lon, and are left out',
  ]);
});

test('nesting past the limit is refused', async () => {
  expect(await refusal(`<kml>${'<Folder>'.repeat(300)}`)).to.match(/256 deep, which is the limit/);
});
