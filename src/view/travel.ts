import type { Point } from '../geometry/box.js';
import { prefersLessMotion } from './motion.js';
import type { Place, View } from './view.js';

/**
 * Flies to a place, or jumps if there is no time or the visitor has asked for less motion.
 * It resolves when the view is there, or has been sent elsewhere.
 * @param location The same centre in degrees, as the author gave it.
 */
export function travel(
  view: View,
  place: Place,
  durationMs?: number,
  location?: Point,
): Promise<void> {
  const arrive = (): void => view.goTo(place, location);
  if (durationMs === 0 || prefersLessMotion()) return Promise.resolve(arrive());
  let step: ((time: number) => void) | undefined;
  // The move begins now, so that a later one overrides it even while its code is loading.
  const ended = new Promise<void>((resolve) =>
    view.animate(undefined, (time) => step?.(time), resolve),
  );
  view.glide(view.center, view.camera.resolution);
  import('./flight.js').then(
    ({ flight }) => (step = flight(view, place, durationMs, arrive)),
    () => (step = arrive),
  );
  return ended;
}
