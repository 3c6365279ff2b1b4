import { it } from 'node:test';
import { PLACEHOLDERS } from '../../../../src/data/values.js';
import {
  parseColor,
  takeDeclarations,
  takeValue,
} from '../../../../src/markup/features/own-values.js';
import { expect } from '../../support.mjs';

it('reads every length of hex colour', () => {
  expect(['#f80', '#F808', '#ff8800', '#ff880080'].map(parseColor)).to.eql([
    0xff8800ff, 0xff880088, 0xff8800ff, 0xff880080,
  ]);
});

it('leaves to CSS whatever it cannot be sure of', () => {
  for (const [name, text] of [
    ['fill', 'red'],
    ['fill', '#ff888'],
    ['fill', 'rgb(var(--x) 0 0)'],
    ['stroke-width', '2em'],
    ['stroke-width', '-2'],
    ['fill-opacity', '50%'],
    ['constructor', '1'],
  ]) {
    const values = {};
    expect([takeValue(name, text, values), values]).to.eql([text, {}]);
  }
});

it('gives styles that differ only in their values the same text', () => {
  const [one, other] = [{}, {}];
  const text = takeDeclarations('fill: #f00; stroke-width: 2.5px; opacity: .5', one);
  expect(takeDeclarations('fill:#00f;stroke-width:7;opacity: .5', other)).to.equal(text);
  expect([one, other]).to.eql([
    { fill: 0xff0000ff, 'stroke-width': 2.5 },
    { fill: 0x0000ffff, 'stroke-width': 7 },
  ]);
});

it('takes a property once, and leaves a style with strings alone', () => {
  expect(takeDeclarations('fill:#f00;fill:#00f', {})).to.equal(
    `fill:${PLACEHOLDERS.fill};fill:#00f`,
  );
  const quoted = '--map-key:"a;fill:#f00;"';
  expect(takeDeclarations(quoted, {})).to.equal(quoted);
});
