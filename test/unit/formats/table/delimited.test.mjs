import { test } from 'node:test';
import fc from 'fast-check';
import { RowSplitter } from '../../../../src/formats/table/delimited.js';
import { expect } from '../../support.mjs';
import { SEED } from '../support.mjs';

function split(text, separator = ',') {
  const splitter = new RowSplitter(text, separator);
  return { rows: [...splitter.rows()], unclosed: splitter.unclosed };
}

const text = fc.string({ unit: fc.constantFrom(...'ab 1,;\t|"\r\né'), maxLength: 8 });

test('any table written as RFC 4180 says comes back as it was, wherever a window ends', () => {
  const property = fc.property(
    fc.array(fc.array(text, { minLength: 2, maxLength: 4 }), { minLength: 1 }),
    fc.constantFrom(...',;\t|'),
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.integer({ min: 65_480, max: 65_536 }),
    (table, separator, lineEnd, padding) => {
      const rows = [['x'.repeat(padding)], ...table];
      const quote = (cell) =>
        /[",;\t|\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
      const written = rows.map((row) => row.map(quote).join(separator)).join(lineEnd);
      expect(split(written, separator)).to.eql({ rows, unclosed: [] });
    },
  );
  fc.assert(property, { ...SEED, numRuns: 400 });
});

test('whatever the quotes, no letter is lost', () => {
  const letters = (written) => written.replace(/[^ab1é]/g, '');
  const property = fc.property(fc.array(text), (pieces) => {
    const written = pieces.join('');
    expect(letters(split(written).rows.flat().join(''))).to.equal(letters(written));
  });
  fc.assert(property, { ...SEED, numRuns: 400 });
});

test('a stray quote stays in its row', () => {
  expect(split('"a,1\n"b",2\n"c" d,"e"\n"5" pipe, long",3\nf,"g')).to.eql({
    rows: [
      ['a', '1'],
      ['b', '2'],
      ['"c" d', 'e'],
      ['5" pipe, long', '3'],
      ['f', 'g'],
    ],
    unclosed: [1, 5],
  });
});
