/**
 * MapLibre draws a square Mercator world. OSMTILE is that world; any other projection is laid
 * flat on it, so that the engine's "longitude" and "latitude" are only a way to write pcrs.
 */
import { remember } from '../support/lists.js';
import { boxAround, centerOf, type Box, type Point } from '../geometry/box.js';
import type { Projection } from './projection.js';

const ENGINE_TILE_PX = 512;
const planes = new WeakMap<Projection, Box>();

/** The pcrs square that the engine's world stands for. */
export function planeOf(projection: Projection): Box {
  return remember(planes, projection, () => {
    const { bounds, wraps, width } = projection;
    if (wraps) return bounds;
    // Room for content beyond the bounds, rounded so that levels which halve land on whole engine zooms.
    const firstTile = ENGINE_TILE_PX * projection.resolution(0);
    const side =
      firstTile *
      2 ** Math.ceil(Math.log2((3 * Math.max(width, bounds[3] - bounds[1])) / firstTile));
    return boxAround(centerOf(bounds), side, side);
  });
}

export function toEngine([west, south, east]: Box, x: number, y: number): Point {
  const side = east - west;
  return [
    ((x - west) / side - 0.5) * 360,
    (Math.atan(Math.sinh(((y - south) / side - 0.5) * 2 * Math.PI)) * 180) / Math.PI,
  ];
}

export function fromEngine([west, south, east]: Box, [longitude, latitude]: Point): Point {
  const side = east - west;
  return [
    west + (longitude / 360 + 0.5) * side,
    south + (Math.asinh(Math.tan((latitude * Math.PI) / 180)) / (2 * Math.PI) + 0.5) * side,
  ];
}

export function engineZoom([west, , east]: Box, resolution: number): number {
  const zoom = Math.log2((east - west) / resolution / ENGINE_TILE_PX);
  // A hair under a whole zoom would make the engine use the tiles of the zoom before.
  return Math.abs(zoom - Math.round(zoom)) < 1e-6 ? Math.round(zoom) : zoom;
}

export function engineResolution([west, , east]: Box, zoom: number): number {
  return (east - west) / ENGINE_TILE_PX / 2 ** zoom;
}
