import { it } from 'node:test';
import { CBMTILE, OSMTILE, WGS84 } from '../../../src/crs/built-in.js';
import { flipRow, tilesIn, wrapTile } from '../../../src/crs/tile-grid.js';
import { WORLD, expect } from '../support.mjs';

const ACROSS = [WORLD * 0.4, 1e3, WORLD * 0.6, 2e3];
const columns = (...parameters) =>
  tilesIn(OSMTILE, ...parameters)
    ?.map(({ column }) => column)
    .sort();

it('tiles go on into the next world only if it has copies', () => {
  expect(columns(ACROSS, 2, [0, 0, 3, 3], true, 100)).to.eql([3, 4]);
  expect(columns(ACROSS, 2, [0, 0, 3, 3], false, 100)).to.eql([3]);
});

it('bounds that run past the east edge come in at the west', () => {
  expect(columns([-WORLD / 2, 1e3, WORLD / 2, 2e3], 2, [3, 0, 4, 3], true, 100)).to.eql([0, 3]);
});

it('too many tiles are refused before they are listed', () => {
  expect(tilesIn(OSMTILE, OSMTILE.bounds, 24, [0, 0, 2 ** 24, 2 ** 24], true, 1024)).to.equal(null);
});

it('a copy is asked for by its column in the first world', () => {
  const wrapped = (grid, column) => wrapTile(grid, { zoom: 2, column, row: 0 }).column;
  expect([wrapped(OSMTILE, -1), wrapped(WGS84, 9), wrapped(CBMTILE, 99)]).to.eql([3, 1, 99]);
  expect(flipRow(OSMTILE, { zoom: 3, column: 0, row: 1 })).to.equal(6);
});
