import { boxAround, centerOf, isEmpty, union } from '../crs/box.js';
import type { Coverage } from '../crs/extent.js';
import type { Projection } from '../crs/projection.js';
import type { Batch, Shape } from '../scene/shape.js';
import { clamp } from '../support/numbers.js';

/** Where a run of features is and at which levels it shows, or undefined if none of it can be drawn. */
export function runCoverage(batches: Batch[], projection: Projection, nativeZoom?: number): Coverage | undefined {
  const box = union(batches.map((batch) => batch.box));
  if (isEmpty(box)) return undefined;
  let [minZoom, maxZoom] = [Infinity, 0];
  for (const { looks } of batches) {
    for (const look of looks) {
      minZoom = Math.min(minZoom, look.minZoom);
      maxZoom = Math.max(maxZoom, look.maxZoom);
    }
  }
  [minZoom, maxZoom] = [minZoom, maxZoom].map((zoom) => clamp(zoom, 0, projection.maxZoom));
  return { box, zooms: { minZoom, maxZoom, minNativeZoom: nativeZoom ?? minZoom, maxNativeZoom: nativeZoom ?? maxZoom } };
}

/** A feature's bounding box. A lone point has none, so it gets one tile's worth of ground. */
export function shapeCoverage({ box }: Shape, { zoom, min, max }: { zoom: number; min: number; max: number }, projection: Projection): Coverage | undefined {
  if (isEmpty(box)) return undefined;
  const side = projection.tileSize * projection.resolution(clamp(zoom || max, 0, projection.maxZoom));
  const isPoint = box[0] === box[2] && box[1] === box[3];
  return { box: isPoint ? boxAround(centerOf(box), side, side) : box, zooms: { minZoom: min, maxZoom: max, minNativeZoom: zoom, maxNativeZoom: zoom } };
}
