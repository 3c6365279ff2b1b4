/** The heights of the ground, as a layer offers them. */
import type { Point } from '../geometry/box.js';

/** A square of heights in metres, row by row from the north-west. Each is at the middle of its cell. */
export interface Heights {
  size: number;
  values: Float32Array;
}

export interface Relief {
  /** The levels that it has OSMTILE tiles for. Missing if its tiles are on another grid. */
  levels?: [least: number, most: number];
  /** The size that a tile is meant to be drawn at. */
  tileSize: number;
  /** Undefined where there is no tile. */
  load: (
    zoom: number,
    column: number,
    row: number,
    signal: AbortSignal,
  ) => Promise<Heights | undefined>;
  /** The height at a longitude and latitude. */
  at: (location: Point) => Promise<number | null>;
}

/** Between the four nearest cells. `across` and `down` run from 0 to 1. */
export function heightIn({ size, values }: Heights, across: number, down: number): number {
  const x = Math.max(0, Math.min(size - 1, across * size - 0.5));
  const y = Math.max(0, Math.min(size - 1, down * size - 0.5));
  const [column, row] = [Math.min(size - 2, Math.floor(x)), Math.min(size - 2, Math.floor(y))];
  const at = row * size + column;
  const upper = values[at] + (values[at + 1] - values[at]) * (x - column);
  const lower = values[at + size] + (values[at + size + 1] - values[at + size]) * (x - column);
  return upper + (lower - upper) * (y - row);
}
