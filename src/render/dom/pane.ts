import type { Point } from '../../geometry/box.js';
import type { Picture } from '../../scene/scene.js';
import { arrange } from '../../support/lists.js';
import { clamp } from '../../support/numbers.js';
import type { Camera } from '../../view/camera.js';

/** How far the map may pan before pictures are laid out afresh. CSS loses precision on large offsets. */
const MAX_DRIFT_PX = 8192;

/** A tilted pane is painted at a scale of the browser's choosing, so its pictures overlap by this. */
const TILTED_OVERLAP_PX = 2;

/** What the pictures were laid out for. While it holds, a move is one transform of the whole pane. */
interface Anchor {
  topLeft: Point;
  resolution: number;
  pixelRatio: number;
  overlapPx: number;
}

/** Shows pictures as ordinary elements, which need neither CORS nor WebGL. */
export class PaneView {
  readonly element = Object.assign(document.createElement('div'), { className: 'mapml-pane' });
  #pictures: Picture[] = [];
  #anchor?: Anchor;
  #placed = new WeakSet<HTMLElement>();

  show(pictures: Picture[]): void {
    this.#pictures = pictures;
    arrange(
      this.element,
      pictures.map(({ element }) => element),
    );
  }

  follow(camera: Camera): void {
    const { flatBox, resolution } = camera;
    const overlapPx = camera.isFlat ? 0 : TILTED_OVERLAP_PX;
    const isValid =
      this.#anchor?.resolution === resolution &&
      this.#anchor.pixelRatio === devicePixelRatio &&
      this.#anchor.overlapPx === overlapPx &&
      Math.hypot(...camera.toFlatPixel(this.#anchor.topLeft)) <= MAX_DRIFT_PX;
    if (!isValid) {
      this.#anchor = {
        topLeft: [flatBox[0], flatBox[3]],
        resolution,
        pixelRatio: devicePixelRatio,
        overlapPx,
      };
      this.#placed = new WeakSet();
    }
    const anchor = this.#anchor!;
    const [x, y] = camera
      .toFlatPixel(anchor.topLeft)
      .map((offset) => Math.round(offset * anchor.pixelRatio) / anchor.pixelRatio);
    this.element.style.transform = `${camera.planeTransform} translate(${x}px, ${y}px)`;
    for (const picture of this.#pictures)
      if (!this.#placed.has(picture.element)) this.#place(picture, anchor);
  }

  /**
   * Puts each edge on a pixel of the device. An edge inside one is half covered by each of two
   * neighbours, which lets the background through as a pale line.
   */
  #place({ element, box, widthPx, heightPx }: Picture, anchor: Anchor): void {
    const { topLeft, resolution, pixelRatio, overlapPx } = anchor;
    const snapped = (pixels: number): number => Math.round(pixels * pixelRatio + 1e-4) / pixelRatio;
    const [left, right] = [box[0], box[2]].map((x) => snapped((x - topLeft[0]) / resolution));
    const [top, bottom] = [box[3], box[1]].map((y) => snapped((topLeft[1] - y) / resolution));
    const [width, height] = [snapped(widthPx), snapped(heightPx)];
    element.style.width = `${width}px`;
    element.style.height = `${height}px`;
    // A picture that is enlarged is far away, where a pixel of the pane is less than one of the screen.
    const overlap = overlapPx * clamp((right - left) / width, 1, 8);
    const scale = [(right - left + overlap) / width, (bottom - top + overlap) / height];
    
    element.style.transform = `translate(${left}px, ${top}px) scale(${scale.join()})`;
    this.#placed.add(element);
  }
}
