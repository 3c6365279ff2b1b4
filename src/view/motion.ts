import type { Point } from '../geometry/box.js';
import type { Place, View } from './view.js';

const EASE_MS = 220;

/** Moves that the visitor starts, animated unless they have asked for less motion. */
export class Motion {
  #view: View;
  #target?: Place;

  constructor(view: View) {
    this.#view = view;
  }

  get isReduced(): boolean {
    return matchMedia('(prefers-reduced-motion: reduce)').matches;
  }

  /** Where the view is heading, so that quick repeats of a key or a button add up. */
  get #destination(): Place {
    const view = this.#view;
    return (
      (view.isAnimating && this.#target) || {
        center: view.center,
        zoom: view.limitZoom(view.projection.zoomAt(view.resolution)),
      }
    );
  }

  panBy([dx, dy]: Point, durationMs = EASE_MS): void {
    const { center, zoom } = this.#destination;
    const resolution = this.#view.projection.resolution(zoom);
    this.easeTo(
      { center: [center[0] + dx * resolution, center[1] - dy * resolution], zoom },
      durationMs,
    );
  }

  /** Zooms by whole levels, holding still the ground under `anchorPx` if there is one. */
  zoomBy(levels: number, anchorPx?: Point): void {
    const view = this.#view;
    const zoom = view.limitZoom(this.#destination.zoom + levels);
    this.easeTo({
      center: anchorPx
        ? view.centerKeeping(anchorPx, view.projection.resolution(zoom))
        : this.#destination.center,
      zoom,
    });
  }

  easeTo(target: Place, durationMs = EASE_MS): void {
    const view = this.#view;
    const { center: from, resolution: fromResolution } = view;
    const resolution = view.projection.resolution(target.zoom);
    const isThere =
      resolution === fromResolution && from.every((value, axis) => value === target.center[axis]);
    if (isThere || this.isReduced) return view.jumpTo(target.center, target.zoom);
    this.#target = target;
    view.glide(from, fromResolution);
    const start = performance.now();
    view.animate((time) => {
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
