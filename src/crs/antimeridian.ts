import { boxOf } from '../geometry/box.js';

/** A step between longitudes this close across the antimeridian is taken to cross it. */
const SHORT_WAY_DEGREES = 20;

/** A rectangle taller than this, with sides either side of the antimeridian, is a frame round the world. */
const FRAME_DEGREES = 60;

/** A polar cap comes nearer its pole than the first latitude, and stays beyond the second. */
const [CAP_EDGE, CAP_REACH] = [80, 50];

/**
 * Makes longitudes continuous where a path hops the antimeridian: 179, -179 becomes 179, 181.
 * Returns `path` itself if it does not. A ring round a pole ends a whole turn from where it began.
 */
export function unwrapLongitudes(
  path: number[],
  isRing: boolean,
  shortWayDegrees = SHORT_WAY_DEGREES,
): number[] {
  let unwrapped = path;
  let offset = 0;
  let hasFullTurn = false;
  let hasOrdinaryStep = false;
  for (let i = 2; i < path.length; i += 2) {
    const step = path[i] - path[i - 2];
    const length = Math.abs(step);
    if (length >= 360 - shortWayDegrees && length <= 360) {
      if (unwrapped === path) unwrapped = path.slice();
      offset -= 360 * Math.sign(step);
      hasFullTurn ||= length === 360;
    } else hasOrdinaryStep ||= length > 0;
    if (offset) unwrapped[i] += offset;
  }
  if (unwrapped === path) return path;
  const [west, south, east, north] = boxOf(unwrapped);
  // An edge from -180 to 180 that nothing undoes belongs to a shape already cut to span the world, unless it closes a polar cap.
  const isCap =
    (south < -CAP_EDGE && north < -CAP_REACH) || (north > CAP_EDGE && south > CAP_REACH);
  if (isRing && hasFullTurn && offset && !isCap) return path;
  return !hasOrdinaryStep && (west === east || north - south > FRAME_DEGREES) ? path : unwrapped;
}
