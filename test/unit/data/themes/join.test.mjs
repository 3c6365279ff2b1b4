import { it } from 'node:test';
import { bestMatch, joinKey, matchRows } from '../../../../src/data/themes/join.js';
import { expect } from '../../support.mjs';

const FEATURES = [
  { id: 1, code: '06037', name: 'Côte d’Ivoire' },
  { id: 2, code: '01001', name: 'Chad' },
].map((own) => ({ keysOf: (name) => [own[name]] }));

function resultOf(work) {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

it('keys match despite case, spaces, accents and lost zeros, but keep their sign', () => {
  expect([6037, ' 06037', '6037.0'].map(joinKey)).to.eql(['6037', '6037', '6037']);
  expect(joinKey("COTE D'IVOIRE ")).to.equal(joinKey('Côte d’Ivoire'));
  expect(new Set([1, -1, 1.5, 15].map(joinKey)).size).to.equal(4);
});

it('names beat small numbers that match by chance', () => {
  const rows = [
    { rank: 1, land: 'chad' },
    { rank: 2, land: 'Cote dIvoire' },
  ];
  expect(resultOf(bestMatch(FEATURES, ['id', 'code', 'name'], rows))).to.eql(['name', 'land']);
  expect(resultOf(bestMatch(FEATURES, ['code'], rows))).to.equal(undefined);
});

it('a feature gets all its rows, and the rest are listed', () => {
  const rows = [{ key: 1001 }, { key: '01001' }, { key: 7 }, { key: null }];
  expect(resultOf(matchRows(FEATURES, 'code', rows, 'key'))).to.eql({
    rows: [[], rows.slice(0, 2)],
    unmatched: rows.slice(2),
  });
});
