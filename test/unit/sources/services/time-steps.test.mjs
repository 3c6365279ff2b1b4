import { test } from 'node:test';
import { dimensionValues } from '../../../../src/sources/services/time-steps.js';
import { expect } from '../../support.mjs';

test('a range is listed in the form of its start', () => {
  expect(dimensionValues(['2020-11/2021-01/P1M, 1999'])).to.eql([
    '2020-11',
    '2020-12',
    '2021-01',
    '1999',
  ]);
  expect(dimensionValues(['2020-01-01T23:30Z/2020-01-02T00:00Z/PT30M'])).to.eql([
    '2020-01-01T23:30Z',
    '2020-01-02T00:00Z',
  ]);
  expect(dimensionValues(['0/100/50', '2001/2002'])).to.eql(['0', '50', '100', '2001', '2002']);
});

test('of a very long series, the latest steps are kept', () => {
  const steps = dimensionValues(['1900-01-01T00:00:00Z/2020-01-01T00:00:00Z/PT1S']);
  expect([steps.length, steps.at(-1)]).to.eql([1000, '2020-01-01T00:00:00Z']);
});
