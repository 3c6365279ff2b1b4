import { it } from 'node:test';
import { listChoices, shapeOf, testOf } from '../../../../src/data/themes/filter.js';
import { expect } from '../../support.mjs';

const kept = (values, settings) =>
  values.filter(
    testOf(shapeOf('p', values), { value: null, min: null, max: null, ...settings }) ??
      (() => true),
  );

it('years are steps, which start at the latest', () => {
  const years = [2021, 2019, 2020];
  expect([
    kept(years),
    kept(years, { value: '2019' }),
    kept(years, { min: '2020', isHidden: true }),
  ]).to.eql([[2021], [2019], [2021, 2020]]);
});

it('too many times are grouped', () => {
  const hours = Array.from({ length: 480 }, (_, at) => new Date(at * 3.6e6).toISOString());
  expect([shapeOf('p', hours).steps.length, kept(hours, { value: '1970-01-02' }).length]).to.eql([
    20, 24,
  ]);
});

it('a range includes its ends, and no missing value', () =>
  expect(kept([0, 5, 9, null], { min: '0', max: '5' })).to.eql([0, 5]));

it('choices may hold commas', () =>
  expect(kept(['a, b', 'a', 'c'], { value: listChoices(['a, b', 'c']) })).to.eql(['a, b', 'c']));
