/** Drawing features with the 2D canvas: slow, but synchronous and always there. For markers, previews, printing, and browsers without WebGL. */
import { overlaps, pad } from '../../geometry/box.js';
import { markerBox, markerPath } from '../../scene/markers.js';
import { outlineOf, type Camera } from '../../scene/outline.js';
import type { EngineItem } from '../../scene/scene.js';
import { cssColor, hasStroke, isShown, type Paint, type Part } from '../../data/row.js';

function paintPath(context: CanvasRenderingContext2D, data: string, paint: Paint): void {
  const path = new Path2D(data);
  context.fillStyle = cssColor(paint.fill);
  if (paint.fill[3]) context.fill(path, 'evenodd');
  if (!hasStroke(paint)) return;
  Object.assign(context, {
    strokeStyle: cssColor(paint.stroke),
    lineWidth: paint.widthPx,
    lineCap: paint.cap,
    lineJoin: paint.join,
    miterLimit: 4,
  });
  context.setLineDash(paint.dashPx);
  context.stroke(path);
}

export function paintMarker(
  context: CanvasRenderingContext2D,
  paint: Paint,
  x: number,
  y: number,
): void {
  if (typeof paint.marker === 'string') return paintPath(context, markerPath(paint, x, y), paint);
  const [left, top, right, bottom] = markerBox(paint);
  context.drawImage(paint.marker, x + left, y + top, right - left, bottom - top);
}

/** Paints in CSS pixels. Items that only the engine can draw are left out. */
export function paintFeatures(
  context: CanvasRenderingContext2D,
  items: EngineItem[],
  camera: Camera,
  zoom: number,
): void {
  const { bounds, resolution } = camera;
  const window = pad(bounds, 64 * resolution);
  for (const item of items) {
    if (item.kind !== 'features') continue;
    for (const row of item.batch.rows) {
      if (!overlaps(row.box, window) || row === item.batch.lifted) continue;
      for (const part of row.parts) {
        const paint = item.palette.paintOf(part.look);
        if (!isShown(part.look, paint, zoom)) continue;
        if (part.look.kind !== 'marker') paintPath(context, outlineOf(part, paint, camera), paint);
        else
          for (const path of part.paths)
            for (let i = 0; i < path.length; i += 2)
              paintMarker(
                context,
                paint,
                (path[i] - bounds[0]) / resolution,
                (bounds[3] - path[i + 1]) / resolution,
              );
      }
    }
  }
}

/** The most coordinates, counting each part as a few more, that can be painted in about a frame. */
const QUICK_NUMBERS = 60_000;

export function isQuickToPaint(items: EngineItem[]): boolean {
  let numbers = 0;
  const fits = ({ paths }: Part): boolean =>
    (numbers += paths.reduce((sum, path) => sum + path.length, 20)) <= QUICK_NUMBERS;
  return items.every(
    (item) => item.kind === 'features' && item.batch.rows.every(({ parts }) => parts.every(fits)),
  );
}
