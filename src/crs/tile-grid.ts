import { modulo } from '../support/numbers.js';
import { intersection, isEmpty, type Box } from '../geometry/box.js';
import type { Projection } from './projection.js';

export interface TileAddress {
  zoom: number;
  column: number;
  row: number;
}

/** Absorbs rounding, so that a box ending on a tile edge does not take in the next tile. */
const EDGE_SLACK = 1e-6;

export function tileBox(
  { origin, tileSize, resolutions }: Projection,
  { zoom, column, row }: TileAddress,
): Box {
  const span = tileSize * resolutions[zoom];
  return [
    origin[0] + column * span,
    origin[1] - (row + 1) * span,
    origin[0] + (column + 1) * span,
    origin[1] - row * span,
  ];
}

/** First column, first row, last column and last row of the tiles that `box` reaches into. */
export function tileRange(
  { origin, tileSize, resolutions }: Projection,
  box: Box,
  zoom: number,
): Box {
  const span = tileSize * resolutions[zoom];
  return [
    Math.floor((box[0] - origin[0]) / span + EDGE_SLACK),
    Math.floor((origin[1] - box[3]) / span + EDGE_SLACK),
    Math.ceil((box[2] - origin[0]) / span - EDGE_SLACK) - 1,
    Math.ceil((origin[1] - box[1]) / span - EDGE_SLACK) - 1,
  ];
}

/** The tile of the first world that a repeated tile copies. */
export function wrapTile(projection: Projection, tile: TileAddress): TileAddress {
  return projection.wraps ? { ...tile, column: modulo(tile.column, 2 ** tile.zoom) } : tile;
}

/** The row as counted from the bottom, as TMS servers do. */
export function flipRow(projection: Projection, { zoom, row }: TileAddress): number {
  return tileRange(projection, projection.bounds, zoom)[3] - row;
}

/**
 * The tiles of one level that show in `viewport` and lie in `allowed` (a tile range),
 * nearest the middle first; or null if there are more than `limit`.
 */
export function tilesIn(
  projection: Projection,
  viewport: Box,
  zoom: number,
  allowed: Box,
  repeat: boolean,
  limit: number,
): TileAddress[] | null {
  const inView = tileRange(projection, viewport, zoom);
  const period = 2 ** zoom;
  const [firstWorld, lastWorld] = repeat
    ? [Math.floor(inView[0] / period), Math.floor(inView[2] / period)]
    : [0, 0];
  const tiles: TileAddress[] = [];
  for (let world = firstWorld; world <= lastWorld; world++) {
    const range = intersection(inView, [
      allowed[0] + world * period,
      allowed[1],
      allowed[2] + world * period,
      allowed[3],
    ]);
    if (isEmpty(range)) continue;
    if (tiles.length + (range[2] - range[0] + 1) * (range[3] - range[1] + 1) > limit) return null;
    for (let row = range[1]; row <= range[3]; row++) {
      for (let column = range[0]; column <= range[2]; column++) tiles.push({ zoom, column, row });
    }
  }
  const distance = ({ column, row }: TileAddress): number =>
    Math.hypot(2 * column - inView[0] - inView[2], 2 * row - inView[1] - inView[3]);
  return tiles.sort((a, b) => distance(a) - distance(b));
}
