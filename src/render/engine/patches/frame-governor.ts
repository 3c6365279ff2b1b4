import type { Map as MapLibreMap } from 'maplibre-gl';
import { GpuClock, POLL_MS } from './gpu-clock.js';
import type { Tile } from './live-source.js';
import { TilePreparer } from './tile-preparer.js';

/** With more features than this, a frame is costly enough to be worth saving. */
export const LARGE_SCENE = 3000;

/** While a scene grows, the wait for a frame is this many times what it is likely to take. */
const GAP_PER_COST = 4;

export interface SceneState {
  /** How many features it has, counting cheap ones for less. */
  size: () => number;
  /** Whether a copy is standing in for it until it is complete. */
  isHidden: () => boolean;
  /** Whether more of it is on the way. */
  isLoading: () => boolean;
}

/**
 * The engine draws a whole frame each time a tile arrives, and with a large scene those frames take longer than the loading.
 * This spaces them out by what they cost, and lets the last one through at once. Meanwhile it gives the GPU no work while it is behind,
 * since a call that has to wait for it blocks the page.
 * @returns A function that says whether the latest frame was painted.
 */
export function governFrames(
  map: MapLibreMap,
  scene: SceneState,
  signal: AbortSignal,
): () => boolean {
  const { painter } = map;
  const repaint = map.triggerRepaint.bind(map);
  const clock = new GpuClock(painter.context.gl, signal);
  const preparer = new TilePreparer(painter);
  const isLoading = (): boolean =>
    (scene.size() > LARGE_SCENE || scene.isHidden()) && scene.isLoading();
  /** When the scene first fell behind, and its size before that. Only painting all of it starts these afresh. */
  let [loadingSince, loadedSize] = [0, 0];
  let timedSize = LARGE_SCENE;
  let timer = 0;
  let isForced = false;
  let hasRestyled = false;
  let wasPainted = false;

  const isGrowing = (): boolean => scene.size() > loadedSize + LARGE_SCENE || scene.isHidden();
  const isEarly = (): boolean => {
    if (!isLoading()) return false;
    if (scene.isHidden()) return true;
    const now = performance.now();
    loadingSince ||= now;
    const likelyMs = clock.costMs * Math.max(1, scene.size() / timedSize);
    // An edit is worth one wait, to save painting what it replaces. Edits that never stop must still be seen.
    return isGrowing()
      ? clock.isBusy || now < Math.max(clock.finishedAt, loadingSince) + GAP_PER_COST * likelyMs
      : now < loadingSince + likelyMs;
  };
  // It polls, because loading can end without a word, when a tile is given up.
  const poll = (): void => {
    timer = 0;
    if (!clock.isBusy) preparer.work();
    map.triggerRepaint();
  };
  map.triggerRepaint = (): void => {
    if (isEarly() || preparer.isBusy) return void (timer ||= setTimeout(poll, POLL_MS));
    clearTimeout(timer);
    timer = 0;
    repaint();
  };
  signal.addEventListener('abort', () => clearTimeout(timer));

  map.on('sourcedata', ({ sourceDataType, tile }) => {
    // Only a frame asks for tiles, so a new source gets one at once. It paints nothing, which leaves the canvas as it was.
    if (sourceDataType === 'content') repaint();
    if (tile && isGrowing() && (isLoading() || scene.size() > LARGE_SCENE))
      preparer.add(tile as Tile);
  });

  map.on('styledata', () => (hasRestyled = true));

  const paint = painter.render.bind(painter);
  painter.render = (...parameters): void => {
    preparer.frame = parameters[3];
    // The engine follows a frame that changes its style with another just like it.
    const willRepeat = hasRestyled && wasPainted && scene.size() > LARGE_SCENE;
    hasRestyled = false;
    wasPainted = isForced || !(isEarly() || preparer.isBusy || willRepeat);
    if (!wasPainted) return map.triggerRepaint();
    const start = performance.now();
    isForced = false;
    paint(...parameters);
    if (!isLoading()) [loadingSince, loadedSize] = [0, scene.size()];
    if (scene.size() <= LARGE_SCENE) return;
    timedSize = scene.size();
    clock.time(start);
  };
  const redraw = map.redraw.bind(map);
  map.redraw = (): MapLibreMap => {
    isForced = true;
    return redraw();
  };
  return () => wasPainted;
}
