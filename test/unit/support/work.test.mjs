import { it } from 'node:test';
import { advance, each } from '../../../src/support/work.js';
import { expect } from '../support.mjs';

it('work stops when its time is up, and goes on from there', () => {
  const [items, seen] = [Array.from({ length: 5000 }, (_, at) => at), []];
  const work = each(items, (item) => seen.push(item));
  expect([advance(work, -1), seen.length > 0, seen.length < 5000]).to.eql([false, true, true]);
  expect([advance(work, Infinity), seen]).to.eql([true, items]);
});
