/** The one test of whether a feature is shown. Drawing, picking, clusters and the keyboard ask it. */
import type { Look, Part, Row } from '../data/row.js';
import { reachPx } from './markers.js';
import { MAX_SIZE_PX, withRowValues, type Paint } from './paint.js';
import type { Features } from './scene.js';

/** The half of the test that is the same for every row: its levels, and CSS. */
export function isLookShown(
  { palette }: Pick<Features, 'palette'>,
  look: Look,
  zoom: number,
): boolean {
  return zoom >= look.minZoom && zoom <= look.maxZoom && palette.paintOf(look).isVisible;
}

/** The other half: clustering, and the filters of a JSON style. */
export function isRowKept({ filter }: Pick<Features, 'filter'>, row: Row): boolean {
  return !filter || filter(row);
}

export function isShown(item: Features, row: Row, { look }: Part, zoom: number): boolean {
  return isLookShown(item, look, zoom) && isRowKept(item, row);
}

/** Whether it is the renderer's to draw, as against being filtered out or left to its stand-in. */
export function isRowDrawn(item: Features, row: Row): boolean {
  return isRowKept(item, row) && !item.withheld?.includes(row);
}

export function paintOf({ palette }: Features, row: Row, { look }: Part): Paint {
  return withRowValues(palette.paintOf(look), row);
}

/** A look's paint, with the widest stroke that any row of the batch gives it. */
export function widestPaintOf({ batch, palette }: Features, look: Look): Paint {
  const paint = palette.paintOf(look);
  return paint.fromRow?.includes('stroke-width')
    ? {
        ...paint,
        widthPx: Math.min(Math.max(batch.widestPx, paint.encode ? paint.widthPx : 0), MAX_SIZE_PX),
      }
    : paint;
}

/** How far any of a batch's paint can reach beyond its coordinates, in pixels. */
export function greatestReachPx(item: Features): number {
  return item.batch.looks.reduce(
    (most, look) => Math.max(most, reachPx(widestPaintOf(item, look), look.kind === 'marker')),
    0,
  );
}
