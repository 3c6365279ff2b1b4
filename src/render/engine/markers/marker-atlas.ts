/** Paints each distinct marker once, on one canvas. */
import potpack from 'potpack';
import type { Box } from '../../../geometry/box.js';
import { markerBox } from '../../../scene/markers.js';
import type { Paint } from '../../../data/row.js';
import { sameItems } from '../../../support/lists.js';
import { paintMarker } from '../../canvas/painter.js';
import { cellShiftFor, silhouetteOf, type Silhouette } from './occlusion.js';

/** Markers that need a larger canvas than this are painted less sharply. */
const MAX_SIDE = 4096;

export interface Stamp {
  index: number;
  /** The device pixels it covers, from the marked position, with y downwards. */
  box: Box;
  /** Where it is on the canvas, from 0 to 1. */
  place: Box;
  silhouette?: Silhouette;
}

export interface MarkerAtlas {
  canvas: HTMLCanvasElement;
  /** By `markerKey`. */
  stamps: Map<string, Stamp>;
}

/** The same for paints whose markers look the same. */
export function markerKey({
  marker,
  markerSizePx,
  fill,
  stroke,
  widthPx,
  dashPx,
  cap,
  join,
}: Paint): string {
  return JSON.stringify([
    typeof marker === 'string' ? marker : marker.src,
    markerSizePx,
    fill,
    stroke,
    widthPx,
    dashPx,
    cap,
    join,
  ]);
}

/** The batches of a layer mostly have the same markers. */
let latest: { version: unknown[]; atlas: WeakRef<MarkerAtlas> } | undefined;

/** @param paints By `markerKey`. */
export function atlasOf(paints: Map<string, Paint>, pixelRatio: number): MarkerAtlas {
  const version = [pixelRatio, ...[...paints.keys()].sort()];
  const atlas =
    (latest && sameItems(version, latest.version) && latest.atlas.deref()) ||
    paintAtlas(paints, pixelRatio);
  latest = { version, atlas: new WeakRef(atlas) };
  return atlas;
}

function paintAtlas(paints: Map<string, Paint>, pixelRatio: number): MarkerAtlas {
  const cells = [...paints].map(([key, paint]) => {
    // The extra pixel keeps neighbours from bleeding into each other.
    const margin = paint.widthPx * (paint.join === 'miter' ? 2 : 0.5) + 1;
    const box = markerBox(paint).map((edge, side) =>
      side < 2 ? Math.floor((edge - margin) * pixelRatio) : Math.ceil((edge + margin) * pixelRatio),
    ) as Box;
    return { key, paint, box, x: 0, y: 0, w: box[2] - box[0], h: box[3] - box[1] };
  });
  const { w: width, h: height } = potpack(cells);
  const fit = Math.min(1, MAX_SIDE / width, MAX_SIDE / height);
  const canvas = Object.assign(document.createElement('canvas'), {
    width: Math.ceil(width * fit),
    height: Math.ceil(height * fit),
  });
  const context = canvas.getContext('2d', { willReadFrequently: true })!;
  context.scale((pixelRatio * canvas.width) / width, (pixelRatio * canvas.height) / height);
  for (const { paint, box, x, y } of cells)
    paintMarker(context, paint, (x - box[0]) / pixelRatio, (y - box[1]) / pixelRatio);
  const stamps = cells.map(({ key, box, x, y, w, h }, index): [string, Stamp] => {
    const silhouette =
      fit === 1
        ? silhouetteOf(context.getImageData(x, y, w, h), cellShiftFor(pixelRatio))
        : undefined;
    return [
      key,
      { index, box, place: [x / width, y / height, (x + w) / width, (y + h) / height], silhouette },
    ];
  });
  return { canvas, stamps: new Map(stamps) };
}
