import { contains, type Box } from './box.js';

/** Paths here are flat x, y lists. A side of a box is an index into it. */
type Side = 0 | 1 | 2 | 3;

function sidesOf(box: Box): Side[] {
  return ([0, 1, 2, 3] as const).filter((side) => Number.isFinite(box[side]));
}

/** Follows a path across one side of a box, reporting each point inside and each time the path leaves. */
function trace(
  path: number[],
  side: Side,
  limit: number,
  keep: (x: number, y: number) => void,
  leave?: () => void,
): void {
  const axis = side % 2;
  const isInside = (i: number): boolean =>
    side < 2 ? path[i + axis] >= limit : path[i + axis] <= limit;
  for (let i = 0; i < path.length; i += 2) {
    if (i > 0 && isInside(i) !== isInside(i - 2)) {
      const fraction = (limit - path[i - 2 + axis]) / (path[i + axis] - path[i - 2 + axis]);
      const other = path[i - 1 - axis] + fraction * (path[i + 1 - axis] - path[i - 1 - axis]);
      if (axis === 0) keep(limit, other);
      else keep(other, limit);
      if (!isInside(i)) leave?.();
    }
    if (isInside(i)) keep(path[i], path[i + 1]);
  }
}

/** Repeats the first position at the end, in place, unless it is there already. */
export function closeRing(ring: number[]): number[] {
  if (ring.length && (ring[0] !== ring[ring.length - 2] || ring[1] !== ring[ring.length - 1]))
    ring.push(ring[0], ring[1]);
  return ring;
}

/** The part of a closed ring inside `box`, joined along the box's sides. It may be empty. */
export function clipRing(ring: number[], box: Box): number[] {
  return sidesOf(box).reduce((path, side) => {
    const kept: number[] = [];
    trace(path, side, box[side], (x, y) => kept.push(x, y));
    return closeRing(kept);
  }, ring);
}

/** The positions inside `box`. */
export function clipPoints(points: number[], box: Box): number[] {
  return points.filter((_, i) => contains(box, [points[i - (i % 2)], points[i - (i % 2) + 1]]));
}

/** The stretches of a line inside `box`. */
export function clipLine(line: number[], box: Box): number[][] {
  return sidesOf(box).reduce(
    (paths, side) => {
      const kept: number[][] = [];
      for (const path of paths) {
        kept.push([]);
        trace(
          path,
          side,
          box[side],
          (x, y) => kept[kept.length - 1].push(x, y),
          () => kept.push([]),
        );
      }
      return kept.filter((path) => path.length >= 4);
    },
    [line],
  );
}
