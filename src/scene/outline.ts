import { isClosed, type Part } from '../data/row.js';
import type { Point } from '../geometry/box.js';
import type { Camera } from '../view/camera.js';
import { markerPath } from './markers.js';
import type { Paint } from './paint.js';

/** Far enough outside the viewport that no stroke or marker of a clipped path shows. */
const MARGIN_PX = 256;

/** Where a marker part's positions are on the screen, in the copy of the world `shift` away. */
export function markerPixels({ paths }: Part, camera: Camera, shift: number): Point[] {
  const pixels: Point[] = [];
  for (const path of paths) {
    for (let i = 0; i < path.length; i += 2) {
      const ground: Point = [path[i], path[i + 1]];
      const pixel = camera.drawsCopy(ground, shift) && camera.toPixel(ground, shift);
      if (pixel) pixels.push(pixel);
    }
  }
  return pixels;
}

/** SVG path data for a part, in viewport pixels. */
export function outlineOf(part: Part, paint: Paint, camera: Camera, shift: number): string {
  const { kind } = part.look;
  if (kind === 'marker')
    return markerPixels(part, camera, shift)
      .map(([x, y]) => markerPath(paint, rounded(x), rounded(y)))
      .join('');
  let data = '';
  for (const whole of part.paths) {
    for (const path of camera.toPixelPaths(whole, isClosed(kind), shift, MARGIN_PX)) {
      for (let i = 0; i < path.length; i += 2)
        data += `${i ? 'L' : 'M'}${rounded(path[i])} ${rounded(path[i + 1])}`;
      if (isClosed(kind) && path.length) data += 'z';
    }
  }
  return data;
}

function rounded(pixels: number): number {
  return Math.round(pixels * 100) / 100;
}
