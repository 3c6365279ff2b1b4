import type { Map as MapLibreMap } from 'maplibre-gl';
import { clamp } from '../../support/numbers.js';

const GAP_MS = { least: 1000, most: 4000 };

/**
 * The engine draws a whole frame each time a tile arrives, and with a large scene those frames take longer than the loading.
 * This spaces them further and further apart for as long as `isLoading()` holds, and lets the last one through at once.
 */
export function governFrames(map: MapLibreMap, isLoading: () => boolean, signal: AbortSignal): void {
  const repaint = map.triggerRepaint.bind(map);
  let loadingSince = 0;
  let lastFrame = 0;
  let timer = 0;
  let isPaintOwed = false;
  const governed = (): void => {
    const now = performance.now();
    clearTimeout(timer);
    loadingSince = isLoading() ? loadingSince || now : 0;
    const waitMs = loadingSince ? Math.max(lastFrame, loadingSince) + clamp(lastFrame - loadingSince, GAP_MS.least, GAP_MS.most) - now : 0;
    // Loading can also end without a word, when a tile is given up.
    if (waitMs > 0) timer = setTimeout(governed, Math.min(waitMs, 50));
    else {
      lastFrame = now;
      isPaintOwed = true;
      repaint();
    }
  };
  map.triggerRepaint = governed;
  signal.addEventListener('abort', () => clearTimeout(timer));

  // Only a frame asks for tiles, so a source with new data gets one at once. It paints nothing, which leaves the canvas as it was.
  const paint = map.painter.render.bind(map.painter);
  const redraw = map.redraw.bind(map);
  map.on('sourcedata', ({ sourceDataType }) => sourceDataType === 'content' && repaint());
  map.painter.render = (...parameters): void => {
    if (isPaintOwed || !isLoading()) paint(...parameters);
    isPaintOwed = false;
  };
  map.redraw = (): MapLibreMap => {
    isPaintOwed = true;
    return redraw();
  };
}
