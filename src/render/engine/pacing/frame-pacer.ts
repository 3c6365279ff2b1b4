import type { Map as MapLibreMap } from 'maplibre-gl';
import type { Tile } from '../patches/live-source.js';
import { skipFrames } from '../patches/skipped-frames.js';
import { TilePreparer } from '../patches/tile-preparer.js';
import { GpuClock, POLL_MS } from './gpu-clock.js';

/** With more features than this, a frame may be costly enough to be worth saving. */
export const LARGE_SCENE = 3000;

/** While a scene grows, the wait for a frame is this many times what it is likely to take. */
const GAP_PER_COST = 4;

export interface SceneState {
  /** How many features it has, counting cheap ones for less. */
  size: () => number;
  /** Whether more of it is on the way. */
  isLoading: () => boolean;
}

/**
 * The engine paints a whole frame each time a tile arrives. Without a graphics card, the frames of
 * a large scene take longer than its loading. This spaces them out by what they cost, and lets the
 * last through at once. With a card they cost next to nothing, and so hardly wait.
 */
export class FramePacer {
  /** Whether the latest frame was painted. */
  hasPainted = false;
  /** Set for a frame that must be painted, because the view has moved. */
  isForced = false;
  #map: MapLibreMap;
  #scene: SceneState;
  #clock: GpuClock;
  #preparer: TilePreparer;
  #timer = 0;
  /** When the picture first fell behind the scene. */
  #behindSince = 0;
  /** The scene's size when it was last painted complete, and when a frame was last timed. */
  #completeSize = 0;
  #timedSize = LARGE_SCENE;
  #hasRestyled = false;
  /** Only a frame asks for tiles, so a new source loads nothing until there has been one. */
  #hasNewSource = false;

  constructor(map: MapLibreMap, scene: SceneState, signal: AbortSignal) {
    this.#map = map;
    this.#scene = scene;
    this.#clock = new GpuClock(map.getCanvas().getContext('webgl2')!, signal);
    this.#preparer = new TilePreparer(map);
    skipFrames(map, (frame) => {
      this.#preparer.frame = frame;
      return this.#beginFrame();
    });
    map.on('styledata', () => (this.#hasRestyled = true));
    map.on('sourcedata', ({ sourceDataType, tile }) => {
      if (tile && this.#isGrowing) this.#preparer.add(tile as Tile);
      if (sourceDataType !== 'content') return;
      this.#hasNewSource = true;
      map.triggerRepaint();
    });
    map.on('render', () => this.hasPainted && this.#endFrame());
    signal.addEventListener('abort', () => this.#stopPolling());
  }

  /** Says whether a frame may be scheduled now. If not, it will ask the map for one again. */
  allowsFrame(): boolean {
    if (this.#hasNewSource || !this.#isTooSoon()) {
      this.#stopPolling();
      return true;
    }
    // It polls, because loading can end without a word, when a tile is given up.
    this.#timer ||= setTimeout(() => {
      this.#timer = 0;
      // A call that has to wait for the GPU would block the page.
      if (!this.#clock.isBusy) this.#preparer.work();
      this.#map.triggerRepaint();
    }, POLL_MS);
    return false;
  }

  #stopPolling(): void {
    clearTimeout(this.#timer);
    this.#timer = 0;
  }

  /** Whether much has been added since the scene was last painted complete. */
  get #isGrowing(): boolean {
    return this.#scene.size() > this.#completeSize + LARGE_SCENE;
  }

  #isTooSoon(): boolean {
    if (this.#preparer.isBusy) return true;
    const size = this.#scene.size();
    if (size <= LARGE_SCENE || !this.#scene.isLoading()) return false;
    const now = performance.now();
    const { isBusy, finishedAt, costMs } = this.#clock;
    const likelyMs = costMs * Math.max(1, size / this.#timedSize);
    this.#behindSince ||= now;
    // An edit is worth one wait, to save painting what it replaces. Edits that never stop must be seen.
    if (!this.#isGrowing) return now < this.#behindSince + likelyMs;
    return isBusy || now < Math.max(finishedAt, this.#behindSince) + GAP_PER_COST * likelyMs;
  }

  /** Says whether to paint. */
  #beginFrame(): boolean {
    // The engine follows a frame that changes its style with another just like it.
    const willRepeat = this.#hasRestyled && this.hasPainted && this.#scene.size() > LARGE_SCENE;
    this.hasPainted = this.isForced || !(willRepeat || this.#isTooSoon());
    this.isForced = this.#hasRestyled = this.#hasNewSource = false;
    if (this.hasPainted) this.#clock.start();
    else this.#map.triggerRepaint();
    return this.hasPainted;
  }

  #endFrame(): void {
    const size = this.#scene.size();
    if (!this.#scene.isLoading()) [this.#behindSince, this.#completeSize] = [0, size];
    if (size <= LARGE_SCENE) return;
    this.#timedSize = size;
    this.#clock.awaitFinish();
  }
}
