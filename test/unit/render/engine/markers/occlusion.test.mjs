import { it } from 'node:test';
import { Occlusion, silhouetteOf } from '../../../../../src/render/engine/markers/occlusion.js';
import { expect } from '../../../support.mjs';

const square = (side, alpha) =>
  silhouetteOf({ width: side, height: side, data: new Uint8Array(4 * side * side).fill(alpha) }, 2);

it('a marker is hidden only by opaque paint that covers all of it', () => {
  const shows = (alphaAbove, left) => {
    const occlusion = new Occlusion(200, 200, 2);
    occlusion.addBelow(square(40, alphaAbove), 50, 50);
    return occlusion.addBelow(square(8, 255), left, 66);
  };
  expect([shows(255, 66), shows(254, 66), shows(255, 83)]).to.eql([false, true, true]);
});
