/** Fetches the part of a large indexed file that is in view. Loaded on demand. */
import { degreesToPcrs } from '../../crs/degree-box.js';
import { unprojectAll } from '../../crs/epsg.js';
import { zoomRange, type Coverage } from '../../crs/extent.js';
import type { Projection } from '../../crs/projection.js';
import type { IndexedFeatures } from '../../formats/data-file.js';
import type { FeatureData } from '../../formats/feature-data.js';
import { boxOf, intersection, isEmpty, pad, type Box } from '../../geometry/box.js';
import { messageOf, warn } from '../../support/warnings.js';
import type { Camera } from '../../view/camera.js';

/** A box is traced through a grid of this many steps, since its edges bend between systems. */
const STEPS = 16;

/** How much is fetched round the view, as a share of its size, so that a small move needs nothing. */
const MARGIN = 0.15;

function gridOver([left, bottom, right, top]: Box): number[] {
  return Array.from({ length: (STEPS + 1) ** 2 }, (_, i) => [
    left + ((right - left) * (i % (STEPS + 1))) / STEPS,
    bottom + ((top - bottom) * Math.floor(i / (STEPS + 1))) / STEPS,
  ]).flat();
}

const holds = (outer: Box, inner: Box): boolean =>
  intersection(outer, inner).join() === inner.join();

export class ViewedFile {
  /** Replaced whenever features arrive. */
  data: FeatureData;
  #index: IndexedFeatures;
  #layer: Element;
  #degrees: Box;
  #camera?: Camera;
  #fetched: Box[] = [];
  #request?: AbortController;

  constructor(index: IndexedFeatures, data: FeatureData, layer: Element) {
    this.#index = index;
    this.#layer = layer;
    this.data = data;
    const grid = gridOver(index.bounds);
    if (data.geography) unprojectAll(grid, data.geography);
    this.#degrees = boxOf(grid);
  }

  get isBusy(): boolean {
    return this.#request !== undefined;
  }

  /** That of the whole file. */
  coverage(projection: Projection): Coverage {
    return {
      box: degreesToPcrs(this.#degrees, projection),
      zooms: zoomRange(0, projection.maxZoom),
    };
  }

  /** The visible parts of the file, in its own system. */
  #boxesIn({ footprint, projection }: Camera, margin: number): Box[] {
    const { box, copies } = footprint;
    const wanted = pad(box, margin * Math.max(box[2] - box[0], box[3] - box[1]));
    const whole = this.coverage(projection).box;
    return (copies.length ? copies : [0]).flatMap((shift): Box[] => {
      const part = intersection(
        [wanted[0] - shift, wanted[1], wanted[2] - shift, wanted[3]],
        whole,
      );
      if (isEmpty(part)) return [];
      if (holds(part, whole)) return [this.#index.bounds];
      const grid = gridOver(part);
      unprojectAll(grid, projection.geography);
      for (const latitude of [-90, 90]) {
        const [x, y] = projection.project([0, latitude]);
        if (projection.geography.edge === 'polar' && holds(part, [x, y, x, y]))
          grid.push(-180, latitude, 180, latitude);
      }
      this.data.geography?.forward(grid);
      return [intersection(boxOf(grid), this.#index.bounds)].filter((found) => !isEmpty(found));
    });
  }

  update(camera: Camera, changed: () => void): void {
    if (camera === this.#camera) return;
    this.#camera = camera;
    const isFetched = (box: Box): boolean => this.#fetched.some((known) => holds(known, box));
    if (this.#boxesIn(camera, 0).every(isFetched)) return;
    this.#request?.abort();
    const { signal } = (this.#request = new AbortController());
    this.#fetched = this.#boxesIn(camera, MARGIN);
    void this.#index
      .within(this.#fetched, signal)
      .then((features) => {
        if (!features) throw new Error('there are too many; they show when the map is zoomed in');
        if (!signal.aborted) this.data = { ...this.data, features };
      })
      .catch((error: unknown) => {
        if (signal.aborted) return;
        this.#fetched = [];
        warn(this.#layer, `could not load the features in view: ${messageOf(error)}`);
      })
      .then(() => {
        if (signal.aborted) return;
        this.#request = undefined;
        changed();
      });
  }

  /** Gives up any request. The next update asks again. */
  pause(): void {
    if (this.#request) this.#fetched = [];
    this.#request?.abort();
    this.#request = this.#camera = undefined;
  }
}
