import type { RequestFrame } from '../markup/links/template.js';
import type { Camera } from '../view/camera.js';

/** Servers commonly refuse a larger image. Only a turned or tilted view comes near it. */
const MAX_SIDE_PX = 4096;

/** The north-up rectangle to ask a server for, so as to fill a camera's view. */
export function requestFrame(camera: Camera): RequestFrame {
  const { projection, zoom, resolution } = camera;
  const { box } = camera.footprint;
  const [width, height] = [(box[2] - box[0]) / resolution, (box[3] - box[1]) / resolution];
  const limit = Math.max(MAX_SIDE_PX, camera.widthPx, camera.heightPx);
  const scale = Math.min(1, limit / Math.max(width, height));
  const [widthPx, heightPx] = [Math.round(width * scale), Math.round(height * scale)];
  return { projection, zoom, box, widthPx, heightPx };
}
