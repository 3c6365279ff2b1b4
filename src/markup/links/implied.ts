/** The names in a tile template that have a usual meaning, and so need no input. */
import type { Projection } from '../../crs/projection.js';
import { flipRow, tileBox, type TileAddress } from '../../crs/tile-grid.js';

export const IMPLIED = /^([zxysr]|-y|ratio|quadkey|prefix|bbox(-epsg-3857)?|[a-z]-[a-z]|\d-\d)$/;

export function impliedValue(name: string, grid: Projection, tile: TileAddress): string | number {
  const { zoom, column, row } = tile;
  if (name === 'z') return grid.levels?.[zoom].name ?? zoom;
  if (name === 'x' || name === 'y') return name === 'x' ? column : row;
  if (name === '-y') return flipRow(grid, tile);
  if (name === 'r' || name === 'ratio') return devicePixelRatio > 1 ? '@2x' : '';
  if (name === 'prefix') return (column % 16).toString(16) + (row % 16).toString(16);
  if (name.startsWith('bbox')) return tileBox(grid, tile).join();
  if (name === 'quadkey')
    return Array.from({ length: zoom }, (_, at) => ((column >> at) & 1) + 2 * ((row >> at) & 1))
      .reverse()
      .join('');
  // One of several hosts, and always the same one for a tile, so that it can be cached.
  const [first, , last] = Array.from(name === 's' ? 'a-a' : name, (letter) => letter.charCodeAt(0));
  return String.fromCharCode(first + ((column + row) % (Math.max(0, last - first) + 1)));
}

export function fillImplied(template: string, grid: Projection, tile: TileAddress): string {
  return template.replace(/\{([^{}]+)\}/g, (whole, name: string) =>
    IMPLIED.test(name) ? String(impliedValue(name, grid, tile)) : whole,
  );
}
