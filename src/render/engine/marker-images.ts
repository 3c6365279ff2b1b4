import type { Map as MapLibreMap } from 'maplibre-gl';
import type { Point } from '../../crs/box.js';
import { markerBox } from '../../scene/markers.js';
import type { Paint } from '../../scene/shape.js';
import { remember } from '../../support/lists.js';
import { paintMarker } from '../canvas-painter.js';
import { uniqueId } from './drawing.js';

export interface MarkerImage {
  name: string;
  /** From the marked position to the image's top-left corner. */
  offsetPx: Point;
}

/** Unused images are kept up to this many, as tiles already laid out may still name them. */
const SPARE_IMAGES = 256;

/** Paints each distinct marker once, for the engine to stamp. */
export class MarkerImages {
  #map: MapLibreMap;
  #images = new Map<string, MarkerImage>();

  constructor(map: MapLibreMap) {
    this.#map = map;
  }

  get(paint: Paint): MarkerImage {
    const { marker, markerSizePx, fill, stroke, widthPx, dashPx, cap, join } = paint;
    const key = JSON.stringify([typeof marker === 'string' ? marker : marker.src, markerSizePx, fill, stroke, widthPx, dashPx, cap, join]);
    return remember(this.#images, key, () => this.#add(paint));
  }

  /** Drops old images once there are many, as there are when a marker's style is animated. */
  prune(isUsed: (name: string) => boolean): void {
    if (this.#images.size <= SPARE_IMAGES) return;
    for (const [key, { name }] of [...this.#images].slice(0, -SPARE_IMAGES / 2)) {
      if (isUsed(name)) continue;
      this.#map.removeImage(name);
      this.#images.delete(key);
    }
  }

  #add(paint: Paint): MarkerImage {
    const margin = paint.widthPx * (paint.join === 'miter' ? 2 : 0.5) + 1;
    const box = markerBox(paint);
    const [left, top] = [Math.floor(box[0] - margin), Math.floor(box[1] - margin)];
    const pixelRatio = devicePixelRatio;
    const [width, height] = [box[2] + margin - left, box[3] + margin - top].map((size) => Math.ceil(size * pixelRatio));
    const context = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d', { willReadFrequently: true })!;
    context.scale(pixelRatio, pixelRatio);
    paintMarker(context, paint, -left, -top);
    const name = uniqueId();
    this.#map.addImage(name, context.getImageData(0, 0, width, height), { pixelRatio });
    return { name, offsetPx: [left, top] };
  }
}
