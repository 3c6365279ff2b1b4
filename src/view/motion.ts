import type { Point } from '../geometry/box.js';
import type { Place, View } from './view.js';

const EASE_MS = 220;

/** Moves that the visitor starts, animated unless they have asked for less motion. */
export class Motion {
  #view: View;

  constructor(view: View) {
    this.#view = view;
  }

  get isReduced(): boolean {
    return matchMedia('(prefers-reduced-motion: reduce)').matches;
  }

  /** Moves on from where the view is heading, so that quick repeats of a key add up. */
  panBy([dx, dy]: Point, durationMs = EASE_MS): void {
    const view = this.#view;
    const { center, zoom } = view.destination;
    const camera = view.camera.with({ center, resolution: view.projection.resolution(zoom) });
    const [x, y] = camera.middlePx;
    this.easeTo({ center: camera.centerMoving([x + dx, y + dy], [x, y]), zoom }, durationMs);
  }

  /** Zooms by whole levels, holding still the ground under `anchorPx` if there is one. */
  zoomBy(levels: number, anchorPx?: Point): void {
    this.zoomTo(this.#view.destination.zoom + levels, anchorPx);
  }

  zoomTo(level: number, anchorPx?: Point): void {
    const view = this.#view;
    const zoom = view.limitZoom(level);
    const center = anchorPx
      ? view.camera.centerMoving(anchorPx, anchorPx, view.projection.resolution(zoom))
      : view.destination.center;
    this.easeTo({ center, zoom });
  }

  easeTo(target: Place, durationMs = EASE_MS): void {
    const view = this.#view;
    const { center: from, resolution: fromResolution } = view.camera;
    const resolution = view.projection.resolution(target.zoom);
    const isThere =
      resolution === fromResolution && from.every((value, axis) => value === target.center[axis]);
    if (isThere || this.isReduced) return view.jumpTo(target.center, target.zoom);
    view.glide(from, fromResolution);
    const start = performance.now();
    view.animate(target, (time) => {
      const elapsed = Math.max(0, time - start) / durationMs;
      if (elapsed >= 1) return view.jumpTo(target.center, target.zoom);
      // Centre and resolution change in step, which is what holds an anchor still.
      const progress = 1 - (1 - elapsed) ** 3;
      const between = (a: number, b: number): number => a + (b - a) * progress;
      view.glide(
        [between(from[0], target.center[0]), between(from[1], target.center[1])],
        between(fromResolution, resolution),
      );
    });
  }
}
