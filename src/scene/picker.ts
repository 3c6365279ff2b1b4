/** Finding features by place. It works on our own data, so it needs no engine. */
import { centerOf, contains, overlaps, pad, type Box, type Point } from '../geometry/box.js';
import { encloses } from '../geometry/rings.js';
import { markerBox, reachPx } from './markers.js';
import type { Features } from './scene.js';
import { hasStroke, isClosed, isShown, type Paint, type Part, type Row } from '../data/row.js';

export interface Hit<Item extends Features = Features> {
  item: Item;
  row: Row;
  part: Part;
}

export interface Scale {
  zoom: number;
  resolution: number;
}

/**
 * The topmost part at `point` that `accepts` takes. Failing a direct hit on one above it,
 * a line or marker within `slackPx` counts, so that thin things can be hit by finger.
 */
export function pick<Item extends Features>(
  items: Item[],
  point: Point,
  { zoom, resolution }: Scale,
  slackPx: number,
  accepts: (hit: Hit<Item>) => boolean,
): Hit<Item> | undefined {
  let nearMiss: { hit: Hit<Item>; distancePx: number } | undefined;
  for (const item of items.toReversed()) {
    const { batch, palette } = item;
    const reach = batch.looks.reduce(
      (most, look) => Math.max(most, reachPx(palette.paintOf(look), look.kind === 'marker')),
      0,
    );
    const around = pad([...point, ...point], (reach + slackPx) * resolution);
    if (!overlaps(batch.box, around)) continue;
    for (let i = batch.rows.length - 1; i >= 0; i--) {
      const row = batch.rows[i];
      if (!overlaps(row.box, around)) continue;
      for (const part of row.parts.toReversed()) {
        const paint = palette.paintOf(part.look);
        const hit = { item, row, part };
        if (!paint.takesPointer || !isShown(part.look, paint, zoom) || !accepts(hit)) continue;
        const distancePx = distanceTo(part, paint, point, resolution);
        // A near miss on a line beats the area beneath it, but not a neighbouring line that was hit.
        if (distancePx <= 0)
          return nearMiss && isClosed(part.look.kind) && !isClosed(nearMiss.hit.part.look.kind)
            ? nearMiss.hit
            : hit;
        if (distancePx <= slackPx && distancePx < (nearMiss?.distancePx ?? Infinity))
          nearMiss = { hit, distancePx };
      }
    }
  }
  return nearMiss?.hit;
}

/** Pixels from the point to the part's paint; zero or less on it. */
function distanceTo(
  { look, paths }: Part,
  paint: Paint,
  [x, y]: Point,
  resolution: number,
): number {
  const halfWidth = hasStroke(paint) ? paint.widthPx / 2 : 0;
  if (isClosed(look.kind) && encloses(paths, x, y)) return 0;
  if (look.kind !== 'marker' && !halfWidth) return Infinity;
  let least = Infinity;
  for (const path of paths) {
    for (let i = 0; i < path.length; i += 2) {
      if (look.kind === 'marker')
        least = Math.min(
          least,
          distanceToMarker(paint, (x - path[i]) / resolution, (path[i + 1] - y) / resolution),
        );
      else if (i) least = Math.min(least, distanceToSegment(path, i - 2, x, y) / resolution);
    }
  }
  return least - halfWidth;
}

function distanceToMarker(paint: Paint, dx: number, dy: number): number {
  const [, top, radius, bottom] = markerBox(paint);
  if (paint.marker === 'circle') return Math.hypot(dx, dy) - radius;
  // A pin narrows to its tip.
  const halfWidth = paint.marker === 'pin' ? Math.min(radius, Math.max(0, -dy / 2.4)) : radius;
  return Math.hypot(Math.max(0, Math.abs(dx) - halfWidth), Math.max(0, top - dy, dy - bottom));
}

function distanceToSegment(path: number[], i: number, x: number, y: number): number {
  const dx = path[i + 2] - path[i];
  const dy = path[i + 3] - path[i + 1];
  const along = Math.max(
    0,
    Math.min(1, ((x - path[i]) * dx + (y - path[i + 1]) * dy) / (dx * dx + dy * dy) || 0),
  );
  return Math.hypot(path[i] + along * dx - x, path[i + 1] + along * dy - y);
}

/** The drawn features whose centre is in `area` (or, if `orTouching`, whose box reaches it), nearest the middle of it first. */
export function featuresWithin<Item extends Features>(
  items: Item[],
  area: Box,
  zoom: number,
  limit: number,
  orTouching = false,
): Hit<Item>[] {
  const [x, y] = centerOf(area);
  let found: (Hit<Item> & { distance: number })[] = [];
  let farthest = Infinity;
  const trim = (): void => {
    found = found.sort((a, b) => a.distance - b.distance).slice(0, limit);
    if (found.length === limit) farthest = found[limit - 1].distance;
  };
  for (const item of items) {
    if (!overlaps(item.batch.box, area)) continue;
    const shown = new Set(
      item.batch.looks.filter((look) => isShown(look, item.palette.paintOf(look), zoom)),
    );
    for (const row of item.batch.rows) {
      const { box } = row;
      const distance = ((box[0] + box[2]) / 2 - x) ** 2 + ((box[1] + box[3]) / 2 - y) ** 2;
      if (
        !(distance < farthest) ||
        !(orTouching ? overlaps(box, area) : contains(area, centerOf(box)))
      )
        continue;
      const part = row.parts.find(({ look }) => shown.has(look));
      if (part && found.push({ item, row, part, distance }) > 4 * limit) trim();
    }
  }
  trim();
  return found;
}
