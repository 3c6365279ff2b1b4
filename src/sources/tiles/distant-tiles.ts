import type { Projection } from '../../crs/projection.js';
import { tileBox, type TileAddress } from '../../crs/tile-grid.js';
import { centerOf, contains, cornersOf, intersection, type Box } from '../../geometry/box.js';
import { FARTHEST, type Camera } from '../../view/camera.js';

/** A view that is not flat asks for no more than this many for each million of its pixels, nearest first. */
const MAX_TILES = 256;

/**
 * The tiles for a view that is turned, tilted or draped: only those that it sees, and coarser with distance.
 * @param within The tiles of a level in a box, or null if they are too many.
 */
export function tilesByDistance(
  camera: Camera,
  grid: Projection,
  finest: number,
  levelAt: (resolution: number) => number,
  within: (area: Box, level: number) => TileAddress[] | null,
): TileAddress[] | null {
  const { box: seen } = camera.footprint;
  const kept: TileAddress[] = [];
  let level = Math.min(finest, levelAt(camera.resolution * FARTHEST));
  for (let areas = [seen]; areas.length;) {
    const tiles = areas.map((area) => within(intersection(area, seen), level));
    if (tiles.includes(null)) return null;
    // A link may offer only every second or third level.
    let finer = level + 1;
    while (finer < finest && levelAt(grid.resolution(finer)) < finer) finer++;
    areas = [];
    for (const tile of new Map(
      tiles.flat().map((one) => [`${one!.column}/${one!.row}`, one!]),
    ).values()) {
      const box = tileBox(grid, tile);
      if (!camera.sees(box)) continue;
      const corners = [...cornersOf(box), ...centerOf(box)];
      const nearest = Math.min(
        ...[0, 2, 4, 6, 8].map((at) => camera.resolutionAt([corners[at], corners[at + 1]])),
      );
      if (level < finest && (levelAt(nearest) > level || contains(box, camera.center)))
        areas.push(box);
      else kept.unshift(tile);
    }
    level = finer;
  }
  return kept.slice(0, MAX_TILES * Math.max(1, (camera.widthPx * camera.heightPx) / 1e6));
}
