import type { Camera } from '../../scene/outline.js';
import type { EngineItem } from '../../scene/scene.js';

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
  begin(
    width: number,
    height: number,
    { bounds, resolution }: Camera,
    isPainted = true,
  ): CanvasRenderingContext2D {
    if (this.#copy?.isPainted !== isPainted) this.dropCopy();
    const context =
      this.#copy?.context ??
      this.element
        .appendChild(document.createElement('canvas'))
        .getContext('2d', { willReadFrequently: isPainted })!;
    const { canvas } = context;
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    context.resetTransform();
    context.clearRect(0, 0, width, height);
    canvas.style.cssText = `width:${(bounds[2] - bounds[0]) / resolution}px;height:${(bounds[3] - bounds[1]) / resolution}px`;
    this.#copy = { context, camera: { bounds, resolution }, isPainted };
    return context;
  }

  copyFrom(source: HTMLCanvasElement, camera: Camera): void {
    this.begin(source.width, source.height, camera, false).drawImage(source, 0, 0);
  }

  /** Keeps an old copy on the ground it shows until a new one is made. */
  follow({ bounds, resolution }: Camera): void {
    if (!this.#copy) return;
    const { context, camera } = this.#copy;
    const [x, y] = [camera.bounds[0] - bounds[0], bounds[3] - camera.bounds[3]].map((distance) =>
      Math.round(distance / resolution),
    );
    context.canvas.style.transform = `translate(${x}px, ${y}px) scale(${camera.resolution / resolution})`;
  }

  dropCopy(): void {
    this.#copy?.context.canvas.remove();
    this.#copy = undefined;
  }
}
