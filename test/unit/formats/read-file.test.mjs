import { test } from 'node:test';
import fc from 'fast-check';
import { dedent } from '../../../src/formats/inline-data.js';
import { readWkb } from '../../../src/formats/binary/workers/wkb.js';
import { expect } from '../support.mjs';
import { SEED, refusal } from './support.mjs';

test('random bytes are called binary, whatever their name', async () => {
  const bytes = fc
    .uint8Array({ minLength: 600, maxLength: 900 })
    .filter(([a, b]) => a && b && a < 0xfe);
  const property = fc.asyncProperty(
    bytes,
    fc.constantFrom('a.csv', 'a.kml', 'a.json', ''),
    async (content, name) => {
      expect(await refusal(content, {}, name)).to.match(/^it is .*binary[ -~]*$/);
    },
  );
  await fc.assert(property, SEED);
});

test('a file that is not read is named for what it is', async () => {
  expect(await refusal('%PDF-1.7\n1, 2', {}, 'a.csv')).to.match(/a PDF document/);
  expect(await refusal('<!DOCTYPE html><title>Sign in</title>', {}, 'a.csv')).to.match(
    /web page.*"Sign in"/,
  );
  for (const name of ['a.csv', 'a.kmz', 'a.json', ''])
    expect(await refusal('\ufeff \r\n', {}, name)).to.equal('it is empty');
});

test('indentation comes off inline data, and an empty first cell stays', () => {
  expect(dedent('\n\t\ta\tb\n\t\t\t2\n\n\t\t3\t4\n\t')).to.equal('a\tb\n\t2\n\n3\t4');
});

test('damaged WKB throws or gives a geometry, and never hangs', () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 17 }),
    fc.uint8Array({ maxLength: 60 }),
    (type, rest) => {
      let outcome;
      try {
        outcome = readWkb(Uint8Array.of(1, type, 0, 0, 0, ...rest));
      } catch (error) {
        outcome = error;
      }
      expect(outcome.type ?? outcome.message).to.match(
        /Point|Line|Polygon|Collection|bounds|unknown/,
      );
    },
  );
  fc.assert(property, SEED);
});
