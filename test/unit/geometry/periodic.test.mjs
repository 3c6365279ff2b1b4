import { it } from 'node:test';
import fc from 'fast-check';
import { narrowestAround, nearestShift, shiftsInto } from '../../../src/geometry/periodic.js';
import { expect } from '../support.mjs';

const span = (west, east = west) => [west, 0, east, 1];

it('lists each copy that overlaps a window', () => {
  expect(shiftsInto(span(100, 900), span(-170), 360)).to.eql([360, 720]);
  expect(shiftsInto(span(100, 900), span(-170), 0)).to.eql([]);
  expect(shiftsInto(span(0, 10), span(-1e300, 1e300), 360).length).to.be.within(1, 65);
  expect(shiftsInto(span(0, 10), [Infinity, Infinity, -Infinity, -Infinity], 360)).to.eql([]);
});

it('leaves a place on the antimeridian on its own side', () => {
  expect([180, -180, 181, -541].map((x) => nearestShift(x, 0, 360))).to.eql([0, 0, -360, 720]);
});

it('finds the narrowest box that trying every west edge would', () => {
  const boxes = fc.array(
    fc
      .tuple(fc.integer({ min: -180, max: 180 }), fc.nat(40))
      .map(([x, width]) => span(x, x + width)),
    { minLength: 1, maxLength: 6 },
  );
  const property = fc.property(boxes, (all) => {
    const widthFrom = ([start]) =>
      Math.max(...all.map(([west, , east]) => ((west - start + 720) % 360) + east - west));
    const [west, , east] = narrowestAround(all, 360);
    expect(east - west).to.equal(Math.min(...all.map(widthFrom)));
    expect(widthFrom([west])).to.equal(east - west);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
