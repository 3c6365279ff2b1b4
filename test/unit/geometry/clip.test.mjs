import { it } from 'node:test';
import { boxOf } from '../../../src/geometry/box.js';
import { clipLine, clipPoints, clipRing } from '../../../src/geometry/clip.js';
import { expect } from '../support.mjs';

const WINDOW = [0, 0, 10, 10];

it('a line that leaves and comes back is two stretches', () => {
  expect(clipLine([5, 2, 15, 2, 15, 8, 5, 8], WINDOW)).to.eql([
    [5, 2, 10, 2],
    [10, 8, 5, 8],
  ]);
});

it('a ring stays closed, and may be left with nothing', () => {
  const ring = clipRing([5, 5, 20, 5, 20, 20, 5, 20, 5, 5], WINDOW);
  expect([boxOf(ring), ring.slice(-2)]).to.eql([[5, 5, 10, 10], ring.slice(0, 2)]);
  expect(clipRing([20, 20, 30, 20, 30, 30, 20, 20], WINDOW)).to.eql([]);
});

it('points are kept or dropped whole', () => {
  expect(clipPoints([1, 1, 1, 11, 11, 1, 10, 10], WINDOW)).to.eql([1, 1, 10, 10]);
});
