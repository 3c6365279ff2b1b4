/** Boxes on a plane that repeats from west to east. A `period` of 0 means that it does not. */
import { modulo } from '../support/numbers.js';
import { overlaps, shifted, union, type Box } from './box.js';

/** More copies than any screen shows. It bounds the work for a box of absurd width. */
const MAX_COPIES = 64;

/** The fraction of a period by which arithmetic may put a place on the wrong side of an edge. */
export const ROUNDING = 1e-9;

/** The multiples of `period`, from west to east, by which `box` can be moved to overlap `window`. */
export function shiftsInto(window: Box, box: Box, period: number): number[] {
  if (!period) return overlaps(box, window) ? [0] : [];
  const shifts: number[] = [];
  const first = Math.ceil((window[0] - box[2]) / period);
  const last = Math.floor((window[2] - box[0]) / period);
  const skipped = Math.max(0, Math.floor((last - first - MAX_COPIES) / 2)) || 0;
  for (let copy = first + skipped; copy <= last - skipped && shifts.length <= MAX_COPIES; copy++)
    if (overlaps(shifted(box, copy * period), window)) shifts.push(copy * period || 0);
  return shifts;
}

/** The multiple of `period` that brings `x` nearest to `target`. A tie leaves it where it is. */
export function nearestShift(x: number, target: number, period: number): number {
  if (!period || Math.abs(target - x) <= period * (0.5 + ROUNDING)) return 0;
  return period * Math.round((target - x) / period);
}

/** The narrowest box that holds a copy of each of `boxes`. It may lie in any copy of the plane. */
export function narrowestAround(boxes: Box[], period: number): Box {
  const plain = union(boxes);
  if (!boxes.length) return plain;
  const spans = boxes
    .map((box) => ({ west: modulo(box[0], period), width: box[2] - box[0] }))
    .sort((a, b) => a.west - b.west);
  // The answer is all that the widest gap leaves. The first gap starts in the copy before.
  let reached = spans.reduce((most, { west, width }) => Math.max(most, west + width), 0) - period;
  let gap = { width: 0, end: 0 };
  for (const { west, width } of spans) {
    if (west - reached > gap.width) gap = { width: west - reached, end: west };
    reached = Math.max(reached, west + width);
  }
  return gap.width ? [gap.end, plain[1], gap.end + period - gap.width, plain[3]] : plain;
}
