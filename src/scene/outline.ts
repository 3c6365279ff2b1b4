import { boxOf, contains, pad, type Box } from '../geometry/box.js';
import { clipLine, clipRing } from '../geometry/clip.js';
import { markerPath } from './markers.js';
import { isClosed, type Paint, type Part } from '../data/row.js';

/** Maps pcrs to viewport pixels. */
export interface Camera {
  bounds: Box;
  resolution: number;
}

/** Far enough outside the viewport that no stroke or marker of a clipped path shows. */
const MARGIN_PX = 256;

/** SVG path data for a part, in viewport pixels. It is clipped, because browsers lose precision on huge paths. */
export function outlineOf(
  { look, paths }: Part,
  paint: Paint,
  { bounds, resolution }: Camera,
): string {
  const window = pad(bounds, MARGIN_PX * resolution);
  const closed = isClosed(look.kind);
  let data = '';
  for (const whole of paths) {
    const [west, south, east, north] = boxOf(whole);
    const needsClip =
      look.kind !== 'marker' &&
      !(contains(window, [west, south]) && contains(window, [east, north]));
    for (const path of !needsClip
      ? [whole]
      : closed
        ? [clipRing(whole, window)]
        : clipLine(whole, window)) {
      for (let i = 0; i < path.length; i += 2) {
        const x = Math.round(((path[i] - bounds[0]) / resolution) * 100) / 100;
        const y = Math.round(((bounds[3] - path[i + 1]) / resolution) * 100) / 100;
        data += look.kind === 'marker' ? markerPath(paint, x, y) : `${i ? 'L' : 'M'}${x} ${y}`;
      }
      if (closed && path.length) data += 'z';
    }
  }
  return data;
}
