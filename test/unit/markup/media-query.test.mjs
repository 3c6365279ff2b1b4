import { it } from 'node:test';
import fc from 'fast-check';
import { matchesMedia } from '../../../src/markup/media-query.js';
import { expect } from '../support.mjs';

const matches = (query) => matchesMedia(query, (name) => (name === 'map-zoom' ? 2 : undefined));
const SETTINGS = { seed: 20261221, numRuns: 1000 };

/** Valid conditions, each with its answer at zoom 2. */
const { condition } = fc.letrec((tie) => ({
  comparison: fc
    .nat(4)
    .chain((n) =>
      fc.constantFrom(
        [`(map-zoom: ${n})`, n === 2],
        [`(min-map-zoom: ${n})`, n <= 2],
        [`(map-zoom < ${n})`, n > 2],
        [`(${n} >= map-zoom)`, n >= 2],
        [`(1 < map-zoom <= ${n})`, n >= 2],
      ),
    ),
  condition: fc.oneof(
    { maxDepth: 4 },
    tie('comparison'),
    tie('condition').map(([text, truth]) => [`(not ${text})`, !truth]),
    fc
      .tuple(tie('condition'), tie('condition'))
      .map(([[a, p], [b, q]]) => [`(${a} and ${b})`, p && q]),
    fc
      .tuple(tie('condition'), tie('condition'))
      .map(([[a, p], [b, q]]) => [`(${a} or ${b})`, p || q]),
  ),
}));

it('any valid condition has the answer that logic gives', () => {
  fc.assert(
    fc.property(condition, ([text, truth]) => matches(text) === truth),
    SETTINGS,
  );
});

it('a query with a bracket too many is false, and spoils only itself', () => {
  const broken = fc.tuple(condition, fc.nat(), fc.constantFrom('(', ')', '('.repeat(5000)));
  const property = fc.property(broken, ([[text], place, bracket]) => {
    const query = text.slice(0, place % text.length) + bracket + text.slice(place % text.length);
    expect([matches(query), matches(`${query}, (map-zoom: 2)`)], query).to.eql([false, true]);
  });
  fc.assert(property, SETTINGS);
});

it('an unknown feature is false, and so is its opposite', () => {
  expect(['(constructor)', 'not (height: 2)', '(height) or (map-zoom)', ''].map(matches)).to.eql([
    false,
    false,
    true,
    true,
  ]);
});
