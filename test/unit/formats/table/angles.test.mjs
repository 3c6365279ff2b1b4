import { test } from 'node:test';
import fc from 'fast-check';
import { readAngle } from '../../../../src/formats/table/angles.js';
import { expect } from '../../support.mjs';
import { SEED } from '../support.mjs';

const two = (number) => String(number).padStart(2, '0');

const FORMS = [
  (d, m, s) => `${d}°${m}'${s}"S`,
  (d, m, s) => `S ${d}° ${m}′ ${s}″`,
  (d, m, s) => `${d}º${m}’${s}'' south`,
  (d, m, s) => `${d} ${m} ${s} S`,
  (d, m, s) => `${d}:${two(m)}:${two(s)}s`,
  (d, m, s) => `${d}-${two(m)}-${two(s)}S`,
  (d, m, s) => `${d}d${m}m${s}sS`,
  (d, m, s) => `${two(d)}${two(m)}${two(s)}S`,
  (d, m, s) => `南緯${d}度${m}分${s}秒`,
  (d, m, s) => `${d}°${m}'${s}" ю.ш.`,
  (d, m, s) => `S${d}° ${(m + s / 60).toFixed(7)}`,
  (d, m, s) => `${d} ${(m + s / 60).toFixed(7).replace('.', ',')}' S`,
  (d, m, s) => `${two(d)}${(m + s / 60).toFixed(7).padStart(10, '0')}S`,
  (d, m, s) => `${(d + m / 60 + s / 3600).toFixed(9)}° S`,
];

test('every way of writing an angle gives the same one', () => {
  const property = fc.property(fc.nat(89), fc.nat(59), fc.nat(59), (d, m, s) => {
    for (const write of FORMS) {
      const { degrees, compass } = readAngle(write(d, m, s)) ?? {};
      expect(compass, write(d, m, s)).to.equal('S');
      expect(degrees, write(d, m, s)).to.be.closeTo(d + m / 60 + s / 3600, 1e-8);
    }
  });
  fc.assert(property, SEED);
});

test('a minus applies to the minutes too, even with no degrees', () => {
  expect(['-0° 30', '−0:30:00', '(0.5)'].map((text) => readAngle(text).degrees)).to.eql([
    -0.5, -0.5, -0.5,
  ]);
});

test('what only looks like an angle is not one', () => {
  for (const text of [
    '',
    '45 75 00 N',
    '45.5 30',
    '2026-01-02',
    '45.123.456',
    '12 km',
    'N 45 S',
    '1 2 3 4',
  ])
    expect(readAngle(text), text).to.equal(undefined);
});
