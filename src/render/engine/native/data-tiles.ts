/** Our features as vector tiles for a JSON style. They hold only the properties that it reads. */
import { isClosed, type Part, type Row } from '../../../data/row.js';
import { union } from '../../../geometry/box.js';
import type { NativeLayers } from '../../../scene/scene.js';
import { isShown } from '../../../scene/shown.js';
import { Slices } from '../../../support/scheduling.js';
import type { DrawingContext } from '../drawing.js';
import type { TileAddress } from '../features/tile-cutter.js';
import { MANY_PARTS, cutTile } from '../features/tile-cutting.js';
import { TileOrder } from '../features/tile-order.js';
import type { TileProperties } from '../features/tile-writer.js';

/** Room for a wide, offset or blurred line. */
const MARGIN_PX = 32;

/** Expressions that a tile cannot answer: they need a whole geometry, or a value that is a list or an object. */
const NEEDS_GEOJSON =
  /"(properties|at|array|object|length|slice|index-of)"|"in",\s*[^[\]]*,\s*\["get"|"(get|has)",\s*(\[|"[^"]*",\s*\[)/;

export function suitsTiles({ style }: NativeLayers): boolean {
  return !NEEDS_GEOJSON.test(JSON.stringify(style.layers));
}

export async function cutData(
  { data, style }: NativeLayers,
  { plane, view: { camera } }: DrawingContext,
  address: TileAddress,
  signal: AbortSignal,
): Promise<ArrayBuffer> {
  const { items, propertiesOf } = data!;
  const grid = { plane, period: camera.period, marginPx: MARGIN_PX };
  const tile = new TileOrder(grid, address, union(items.map(({ batch }) => batch.box)));
  const text = JSON.stringify(style.layers);
  const isRead = new Map<string, boolean>();
  const readable = (row: Row): TileProperties => {
    const [all, read] = [propertiesOf(row.source), {} as TileProperties];
    for (const name in all) {
      const value = all[name];
      if (!isRead.has(name)) isRead.set(name, text.includes(JSON.stringify(name).slice(1, -1)));
      if (isRead.get(name) && value !== null && value !== undefined)
        read[name] = typeof value === 'object' ? JSON.stringify(value) : (value as string);
    }
    return read;
  };
  const add = (
    { look: { kind }, paths }: Part,
    { id, box }: Row,
    properties: TileProperties,
  ): void => {
    if (kind !== 'marker')
      return tile.addPaths(paths, {
        id,
        areRings: isClosed(kind),
        box,
        properties,
        mayBeRectangle: false,
      });
    for (const path of paths)
      for (let at = 0; at < path.length; at += 2)
        tile.addPoint(id, [path[at], path[at + 1]], properties);
  };
  const slices = new Slices(signal);
  // The engine asks for many tiles in one task.
  if (items[0]?.batch.partCount >= MANY_PARTS) await slices.next();
  let count = 0;
  for (const item of items) {
    for (const row of tile.reaches(item.batch.box) ? item.batch.rows : []) {
      if (!tile.reaches(row.box)) continue;
      let properties: TileProperties | undefined;
      for (const part of row.parts)
        if (
          part.look.kind !== 'outline' &&
          part.look.kind !== 'gap' &&
          isShown(item, row, part, camera.zoom)
        )
          add(part, row, (properties ??= readable(row)));
      if (++count % 8 === 0 && slices.isOver) await slices.next();
    }
  }
  return cutTile(tile.finish(), signal);
}
