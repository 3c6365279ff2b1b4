import type { EngineItem } from '../../scene/scene.js';
import type { Camera } from '../../view/camera.js';

/**
 * The place of one run of engine items among the panes. The topmost shows the engine's own canvas.
 * The others, and all of them while no engine is running, show a copy in a 2D canvas.
 */
export class Surface {
  readonly element = Object.assign(document.createElement('div'), { className: 'mapml-surface' });
  items: EngineItem[] = [];
  #copy?: { context: CanvasRenderingContext2D; camera: Camera; isPainted: boolean };

  get hasCopy(): boolean {
    return this.#copy !== undefined;
  }

  /**
   * A cleared 2D canvas, in device pixels, for a picture of `camera`.
   * @param isPainted Whether it is for paths, as against a copy. They are kept off the GPU, where they would hold up the engine's start.
   */
  begin(width: number, height: number, camera: Camera, isPainted = true): CanvasRenderingContext2D {
    if (this.#copy?.isPainted !== isPainted) this.dropCopy();
    const context =
      this.#copy?.context ??
      this.element
        .appendChild(document.createElement('canvas'))
        .getContext('2d', { willReadFrequently: isPainted })!;
    const { canvas } = context;
    // Setting the size clears it. `clearRect` would too, but Chromium prints that as white paint.
    Object.assign(canvas, { width, height });
    canvas.style.cssText = `width:${camera.widthPx}px;height:${camera.heightPx}px`;
    this.#copy = { context, camera, isPainted };
    return context;
  }

  copyFrom(source: HTMLCanvasElement, camera: Camera): void {
    this.begin(source.width, source.height, camera, false).drawImage(source, 0, 0);
  }

  /** Keeps an old copy on the ground it shows until a new one is made. */
  follow(camera: Camera): void {
    if (!this.#copy) return;
    const { context, camera: taken } = this.#copy;
    const [x, y] = camera.toFlatPixel([taken.flatBox[0], taken.flatBox[3]]).map(Math.round);
    const moved = `translate(${x}px, ${y}px) scale(${taken.resolution / camera.resolution})`;
    const flattened = taken.isFlat ? '' : new DOMMatrix(taken.planeTransform).inverse().toString();
    context.canvas.style.transform =
      taken === camera ? '' : `${camera.planeTransform} ${moved} ${flattened}`;
  }

  dropCopy(): void {
    this.#copy?.context.canvas.remove();
    this.#copy = undefined;
  }
}
