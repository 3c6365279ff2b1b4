import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseValues } from '../../../../src/formats/json/parser.js';
import { SEED } from '../support.mjs';

const tricky = fc.string({ unit: fc.constantFrom(...'a"\\{}[],:/*\n', 'NaN', '},{"a"') });
const { container } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, tricky, fc.integer(), fc.constant(null), tie('container')),
  container: fc.oneof(
    fc.array(tie('value'), { maxLength: 6 }),
    fc.array(fc.record({ a: tie('value') }), { maxLength: 6 }),
    fc.dictionary(tricky, tie('value'), { maxKeys: 4 }),
  ),
}));
const pieceSize = fc.integer({ min: 4, max: 200 });

test('any values, cut into pieces of any size, are what JSON.parse gives', async () => {
  const property = fc.asyncProperty(
    fc.array(container, { minLength: 1, maxLength: 3 }),
    fc.nat(2),
    fc.constantFrom('', '\n', ',\n', '\n\x1e', ' // ] "\n', '/* { */'),
    pieceSize,
    async (values, indent, between, size) => {
      const texts = values.map((value) => JSON.stringify(value, null, indent));
      assert.deepEqual(await parseValues(between + texts.join(between), undefined, size), {
        values: texts.map((text) => JSON.parse(text)),
      });
    },
  );
  await fc.assert(property, { ...SEED, numRuns: 400 });
});

test('JSON that is cut off anywhere is refused', async () => {
  const property = fc.asyncProperty(container, fc.nat(), pieceSize, async (value, cut, size) => {
    const text = JSON.stringify(value);
    await assert.rejects(
      parseValues(text.slice(0, 1 + (cut % (text.length - 1))), undefined, size),
      /not JSON/,
    );
  });
  await fc.assert(property, SEED);
});

test('what programs write in place of JSON is mended, outside strings only', async () => {
  const text = '```json\n{"a": [NaN, -Infinity, "NaN // x",], /* ] */ "b": "two\nlines",}\n```';
  assert.deepEqual((await parseValues(text)).values, [
    { a: [null, null, 'NaN // x'], b: 'two\nlines' },
  ]);
});
