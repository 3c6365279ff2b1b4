/** The third number of each position, which rows do not keep, read again from the feature's own data. */
import type { Part, Row } from '../../data/row.js';
import { remember } from '../../support/lists.js';

interface Shape {
  coordinates?: unknown;
  geometries?: Shape[];
}

/** Every list of positions in some coordinates, in order. */
function listsIn(value: unknown): number[][][] {
  if (!Array.isArray(value) || !value.length) return [];
  if (!Array.isArray(value[0])) return [[value as number[]]];
  return Array.isArray(value[0][0]) ? value.flatMap(listsIn) : [value as number[][]];
}

const listsOf = (shape?: Shape | null): number[][][] =>
  shape?.geometries?.flatMap(listsOf) ?? listsIn(shape?.coordinates);

/** The share of the whole length that has been covered at each position. */
function sharesOf(paths: number[][]): number[] {
  let length = 0;
  const lengths = paths.flatMap((path) =>
    Array.from(
      { length: path.length / 2 },
      (_, at) =>
        (length +=
          at && Math.hypot(path[2 * at] - path[2 * at - 2], path[2 * at + 1] - path[2 * at - 1])),
    ),
  );
  return lengths.map((sofar) => sofar / (length || 1));
}

/** A line that its projection has bent or cut has gained positions, which lie between those of its data. */
function spread(positions: number[][], { paths }: Part): number[][] {
  const altitudes = positions.map((position) => Number(position[2]) || 0);
  const own = sharesOf(paths);
  const given = sharesOf([positions.flatMap(([x, y]) => [x, y])]);
  let before = 0;
  const all =
    own.length === altitudes.length
      ? altitudes
      : own.map((share) => {
          while (before < given.length - 2 && given[before + 1] < share) before++;
          const between = (share - given[before]) / (given[before + 1] - given[before]) || 0;
          return altitudes[before] + between * (altitudes[before + 1] - altitudes[before] || 0);
        });
  return paths.map((path) => all.splice(0, path.length / 2));
}

const known = new WeakMap<Part, number[][]>();

/** For each position of each of the part's paths. Markup has no third number, and gives zeros. */
export function altitudesOf({ source, parts }: Row, part: Part): number[][] {
  return remember(known, part, () => {
    const lists = listsOf((source as { geometry?: Shape }).geometry);
    const index = lists.length === parts.length ? parts.indexOf(part) : 0;
    return spread(lists[index] ?? [[0, 0]], part);
  });
}
