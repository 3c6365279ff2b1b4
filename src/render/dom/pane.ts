import type { Camera } from '../../scene/outline.js';
import type { Picture } from '../../scene/scene.js';
import { arrange } from '../../support/lists.js';

/** How far the map may pan before pictures are laid out afresh. CSS loses precision on large offsets. */
const MAX_DRIFT_PX = 8192;

/** Shows pictures as ordinary elements, which need neither CORS nor WebGL. */
export class PaneView {
  readonly element = Object.assign(document.createElement('div'), { className: 'mapml-pane' });
  #pictures: Picture[] = [];
  /** The camera that the pictures were laid out for. A pan only moves the whole pane. */
  #anchor?: Camera;
  #placed = new WeakSet<HTMLElement>();

  show(pictures: Picture[]): void {
    this.#pictures = pictures;
    arrange(
      this.element,
      pictures.map(({ element }) => element),
    );
  }

  follow({ bounds, resolution }: Camera): void {
    const driftFrom = (anchor: Camera): number[] =>
      [
        (anchor.bounds[0] - bounds[0]) / resolution,
        (bounds[3] - anchor.bounds[3]) / resolution,
      ].map(Math.round);
    if (
      this.#anchor?.resolution !== resolution ||
      Math.hypot(...driftFrom(this.#anchor)) > MAX_DRIFT_PX
    ) {
      this.#anchor = { bounds, resolution };
      this.#placed = new WeakSet();
    }
    const [dx, dy] = driftFrom(this.#anchor);
    this.element.style.transform = `translate(${dx}px, ${dy}px)`;
    for (const picture of this.#pictures)
      if (!this.#placed.has(picture.element)) this.#place(picture, this.#anchor);
  }

  #place({ element, box, widthPx, heightPx }: Picture, { bounds, resolution }: Camera): void {
    // Rounding each edge, rather than a corner and a size, leaves no seam between scaled neighbours.
    const [left, right] = [box[0], box[2]].map((x) =>
      Math.round((x - bounds[0]) / resolution + 1e-4),
    );
    const [top, bottom] = [box[3], box[1]].map((y) =>
      Math.round((bounds[3] - y) / resolution + 1e-4),
    );
    element.style.width = `${widthPx}px`;
    element.style.height = `${heightPx}px`;
    element.style.transform = `translate(${left}px, ${top}px) scale(${(right - left) / widthPx}, ${(bottom - top) / heightPx})`;
    this.#placed.add(element);
  }
}
