import { union } from '../crs/box.js';
import type { LayerModel } from '../layers/layer-model.js';
import type { View } from '../view/view.js';

/** Room for a pin's height and for the controls, on a map large enough to spare it. */
const PADDING_PX = 50;

/** A lone point would otherwise be shown at the deepest level there is. */
const CLOSEST_METRES_PER_PX = 2;

export function wantsFit(viewer: Element): boolean {
  return viewer.hasAttribute('fit') && !['lat', 'lon', 'zoom'].some((name) => viewer.hasAttribute(name));
}

/** Frames the checked layers' features or, if there are none, whatever else they hold. */
export function fitContent(layers: LayerModel[], view: View): void {
  const shown = layers.filter(({ isOn, coverage }) => isOn && coverage);
  const features = shown.flatMap(({ body }) => body!.featureCoverages);
  if (!shown.length) return;
  const { projection } = view;
  const closest = projection.geography.edge === 'flat' ? Infinity : projection.zoomAt(CLOSEST_METRES_PER_PX / (projection.inDegrees ? 111_320 : 1));
  view.fit(union((features.length ? features : shown.map(({ coverage }) => coverage!)).map(({ box }) => box)), {
    maxZoom: Math.floor(closest),
    paddingPx: features.length ? Math.min(PADDING_PX, view.widthPx / 6, view.heightPx / 6) : 0,
  });
}
