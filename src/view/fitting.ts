/** Finding the view that shows some ground. */
import { centerOf, isEmpty, type Box } from '../geometry/box.js';
import { narrowestAround } from '../geometry/periodic.js';
import { clamp } from '../support/numbers.js';
import type { Place, View } from './view.js';

/** A view across the antimeridian is unfamiliar, so it must be this much narrower to be chosen. */
const WORTH_CROSSING = 0.7;

export interface Fittable {
  box: Box;
  /** The boxes that `box` is the union of. They may fit more closely across the antimeridian. */
  pieces?: () => Box[];
}

export interface FitOptions {
  minZoom?: number;
  maxZoom?: number;
  paddingPx?: number;
}

/** The view centred on some ground, at the deepest level in the range where all of it shows. */
export function placeToFit(view: View, { box, pieces }: Fittable, options: FitOptions = {}): Place {
  const plain = placeAround(view, box, options);
  const { period } = view.projection;
  const width = box[2] - box[0];
  if (!pieces || !period || width <= period / 2) return inFirstWorld(view, plain);
  const narrowest = narrowestAround(
    pieces().filter((piece) => !isEmpty(piece)),
    period,
  );
  const across = placeAround(view, narrowest, options);
  const resolution = view.projection.resolution(view.limitZoom(across.zoom));
  const isBetter =
    narrowest[2] - narrowest[0] < WORTH_CROSSING * width && view.cameraWith({ resolution }).repeats;
  return inFirstWorld(view, isBetter ? across : plain);
}

/** Goes to that view. */
export function fit(view: View, ground: Fittable, options?: FitOptions): void {
  view.moveBySize(() => {
    const { center, zoom } = placeToFit(view, ground, options);
    view.jumpTo(center, zoom);
  });
}

function placeAround(
  { camera }: View,
  box: Box,
  { minZoom = 0, maxZoom = Infinity, paddingPx = 0 }: FitOptions,
): Place {
  const zoom = camera.projection.zoomToFit(
    camera.turnedBox(box),
    camera.widthPx - 2 * paddingPx,
    camera.heightPx - 2 * paddingPx,
  );
  return { center: centerOf(box), zoom: clamp(zoom, minZoom, maxZoom) };
}

function inFirstWorld({ camera }: View, { center, zoom }: Place): Place {
  return { center: camera.inFirstWorld(center), zoom };
}
