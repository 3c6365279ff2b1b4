/** The path of a flight: out, across and in again, at an even speed to the eye (van Wijk and Nuij, 2003). */
import { interpolateZoom } from 'd3-interpolate';
import { nearestShift } from '../geometry/periodic.js';
import { clamp } from '../support/numbers.js';
import { turnBetween } from './motion.js';
import type { Place, View } from './view.js';

const USUAL_MS = [500, 4000] as const;

/** Gives the function that takes each step. */
export function flight(
  view: View,
  to: Place,
  durationMs: number | undefined,
  arrive: () => void,
): (time: number) => void {
  const { camera, projection } = view;
  const sidePx = Math.max(1, camera.widthPx, camera.heightPx);
  const shift = camera.repeats ? nearestShift(to.center[0], camera.center[0], camera.period) : 0;
  // The interpolator takes tiny distances for none, so it is given pixels.
  const unit = camera.resolution;
  const path = interpolateZoom(
    [0, 0, sidePx],
    [
      (to.center[0] + shift - camera.center[0]) / unit,
      (to.center[1] - camera.center[1]) / unit,
      (projection.resolution(view.limitZoom(to.zoom)) * sidePx) / unit,
    ],
  );
  const turn = turnBetween(camera.bearing, to.bearing ?? camera.bearing);
  const tilt = (to.pitch ?? camera.pitch) - camera.pitch;
  const length = durationMs ?? clamp(Math.abs(path.duration), ...USUAL_MS);
  const start = performance.now();
  return (time) => {
    const elapsed = Math.max(0, time - start) / length;
    if (!(elapsed < 1 && length > 0)) return arrive();
    const progress = (1 - Math.cos(Math.PI * elapsed)) / 2;
    const [east, north, side] = path(progress);
    view.turn(camera.bearing + turn * progress, camera.pitch + tilt * progress);
    view.glide(
      [camera.center[0] + east * unit, camera.center[1] + north * unit],
      Math.min((side * unit) / sidePx, projection.resolution(view.minZoom)),
    );
  };
}
