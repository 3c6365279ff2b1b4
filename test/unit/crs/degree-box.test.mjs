import { it } from 'node:test';
import { OSMTILE } from '../../../src/crs/built-in.js';
import { degreesToPcrs, unwrapDegrees, unwrapWrittenDegrees } from '../../../src/crs/degree-box.js';
import { WORLD, expect, expectClose } from '../support.mjs';

it('a box whose west is east of its east crosses the antimeridian', () => {
  // The example of RFC 7946, section 5.2.
  expect(unwrapDegrees([177, -20, -178, -16])).to.eql([177, -20, 182, -16]);
  expect(unwrapDegrees([-178, -16, 177, -20])).to.eql([-178, -20, 177, -16]);
  const [west, , east] = degreesToPcrs([177, -20, -178, -16], OSMTILE);
  expectClose([west, east], [(177 / 360) * WORLD, (182 / 360) * WORLD], 0.01);
});

it('bounds in markup cross it only the short way', () => {
  expect(unwrapWrittenDegrees([165, -30, -175, -50])).to.eql([165, -50, 185, -30]);
  expect(unwrapWrittenDegrees([-70, 40, -80, 50])).to.eql([-80, 40, -70, 50]);
  expect(unwrapWrittenDegrees([180, 90, -180, -90])).to.eql([-180, -90, 180, 90]);
});
