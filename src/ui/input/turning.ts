/** Tells what two fingers mean to do to the bearing and pitch. */
import type { Point } from '../../geometry/box.js';

export type Turning = 'mouse' | 'tilt' | 'twist' | 'none';

/** Every pinch twists a little, so less than this turns nothing. */
const TWIST_DEGREES = 12;

/** Fingers report one at a time. Once one has gone this far alone, the other is taken to be still. */
const [STIRRED_PX, ALONE_PX] = [3, 24];

/** Undefined while it is too soon to say. Side by side and sliding up or down together, they tilt. */
export function turningOf(
  from: Point[],
  to: Point[],
  twist: number,
  before?: Turning,
): Turning | undefined {
  if (before) return Math.abs(twist) > TWIST_DEGREES ? 'twist' : before;
  const steps = to.map(([x, y], at) => [x - from[at][0], y - from[at][1]]);
  const [least, most] = steps.map((step) => Math.hypot(...step)).sort((a, b) => a - b);
  if (least < STIRRED_PX) return most < ALONE_PX ? undefined : 'none';
  const areAbreast = Math.abs(from[0][0] - from[1][0]) > Math.abs(from[0][1] - from[1][1]);
  const areSliding = steps.every(
    ([dx, dy]) => Math.abs(dy) > 2 * Math.abs(dx) && dy * steps[0][1] > 0,
  );
  return areAbreast && areSliding ? 'tilt' : 'none';
}
