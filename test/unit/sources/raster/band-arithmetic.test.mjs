import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseFormula } from '../../../../src/sources/raster/band-arithmetic.ts';

const NAMES = [undefined, 'Red', 'Near infrared'];
const valueOf = (text) => parseFormula(text, NAMES).compute([[2], [3], [5]], 0);

test('sums follow the usual order, and bands go by number or name', () => {
  const sums = {
    3: 5,
    'near infrared': 5,
    '(B3 - red) / (b3 + b2)': 0.25,
    'b3 - b2 - b1': 0,
    'b1 + b2 * b3': 17,
    '-b1 ^ 2': -4,
    'b1 ^ b2 ^ 2': 512,
    'max(b1, sqrt(b3 + 4)) * 1e-1 * 10': 3.0000000000000004,
  };
  for (const [text, expected] of Object.entries(sums)) assert.equal(valueOf(text), expected, text);
  assert.deepEqual(parseFormula('b3 / b1 + b3', NAMES).bands, [2, 0]);
});

test('anything else is refused', () => {
  for (const text of [
    '4',
    'b0',
    'b1 +',
    '(b1',
    'b1 b2',
    '1 + 2',
    'constructor',
    'b1; x()',
    '.',
    '('.repeat(500),
  ])
    assert.throws(() => valueOf(text), /expected|no band|longer/, text);
});
