import type { Map as MapLibreMap } from 'maplibre-gl';
import { SLICE_MS } from '../../support/scheduling.js';
import type { Tile } from './live-source.js';

/** While a scene loads, the wait between frames is this many times what the last one took, and at least `MIN_GAP_MS`. */
const GAP_PER_COST = 4;
const MIN_GAP_MS = 200;

const POLL_MS = 10;

export interface SceneState {
  /** Whether its frames are costly enough to be worth saving. */
  isLarge(): boolean;
  /** Whether more of it is on the way. */
  isLoading(): boolean;
}

/**
 * The engine draws a whole frame each time a tile arrives, and with a large scene those frames take longer than the loading.
 * This spaces them out by what they cost, and lets the last one through at once. It also gives the GPU no work while it is behind,
 * since a call that has to wait for it blocks the page.
 */
export function governFrames(map: MapLibreMap, scene: SceneState, signal: AbortSignal): void {
  const { painter } = map;
  const repaint = map.triggerRepaint.bind(map);
  const clock = new GpuClock(painter.context.gl, signal);
  const isLoading = (): boolean => scene.isLarge() && scene.isLoading();
  const arrived = new Set<Tile>();
  let loadingSince = 0;
  let timer = 0;
  let isPaintOwed = false;
  map.triggerRepaint = (): void => {
    const now = performance.now();
    clearTimeout(timer);
    loadingSince = isLoading() ? loadingSince || now : 0;
    const isEarly = loadingSince && now < Math.max(clock.finishedAt, loadingSince) + Math.max(MIN_GAP_MS, GAP_PER_COST * clock.costMs);
    // Loading can also end without a word, when a tile is given up.
    if (isEarly || clock.isBusy) timer = setTimeout(map.triggerRepaint, POLL_MS);
    else {
      isPaintOwed = true;
      repaint();
    }
  };
  signal.addEventListener('abort', () => clearTimeout(timer));

  map.on('sourcedata', ({ sourceDataType, tile }) => {
    // Only a frame asks for tiles, so a new source gets one at once. It paints nothing, which leaves the canvas as it was.
    if (sourceDataType === 'content') repaint();
    // Left to the next frame, all the tiles would be uploaded in one task.
    if (tile && isLoading()) arrived.add(tile);
    const deadline = performance.now() + SLICE_MS;
    for (const next of arrived) if (!clock.isBusy && performance.now() < deadline && arrived.delete(next)) next.upload(painter.context);
  });

  const paint = painter.render.bind(painter);
  painter.render = (...parameters): void => {
    if (!isPaintOwed && isLoading()) return;
    const start = performance.now();
    isPaintOwed = false;
    arrived.clear();
    paint(...parameters);
    if (scene.isLarge()) clock.time(start);
  };
  const redraw = map.redraw.bind(map);
  map.redraw = (): MapLibreMap => {
    isPaintOwed = true;
    return redraw();
  };
}

/** Tells when the GPU has finished the last frame, without waiting for it. */
class GpuClock {
  costMs = 0;
  finishedAt = 0;
  #gl: WebGL2RenderingContext;
  #fence: WebGLSync | null = null;
  #timer = 0;

  constructor(gl: WebGL2RenderingContext, signal: AbortSignal) {
    this.#gl = gl;
    signal.addEventListener('abort', () => clearInterval(this.#timer));
  }

  get isBusy(): boolean {
    return this.#fence !== null;
  }

  /** Times the frame that began at `start`, and has just been sent. */
  time(start: number): void {
    const gl = this.#gl;
    this.#stop();
    this.#fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    this.#timer = setInterval(() => {
      if (this.#fence && gl.getSyncParameter(this.#fence, gl.SYNC_STATUS) === gl.UNSIGNALED) return;
      this.#stop();
      this.finishedAt = performance.now();
      this.costMs = this.finishedAt - start;
    }, POLL_MS);
  }

  #stop(): void {
    clearInterval(this.#timer);
    this.#gl.deleteSync(this.#fence);
    this.#fence = null;
  }
}
