/** Takes out of a tile's paths the detail that is too small to see. */
import simplify from 'simplify-js';
import type { Paint } from '../../../scene/paint.js';
import { UNITS_PER_PX, type Spot } from './tile-writer.js';

/** How far a simplified path may stray. */
export const TOLERANCE = UNITS_PER_PX / 4;

/** Simplifying is quadratic at worst, so a long path is done in stretches. A very short one is not worth it. */
const STRETCH = { least: 8, most: 512 };

/** Up to this size a shape shows its colour and weight, but no outline. */
const TINY = 1.5 * UNITS_PER_PX;

export function simplified(spots: Spot[]): Spot[] {
  if (spots.length <= STRETCH.least) return spots;
  const kept = [spots[0]];
  for (let start = 0; start < spots.length - 1; start += STRETCH.most)
    kept.push(...simplify(spots.slice(start, start + STRETCH.most + 1), TOLERANCE, true).slice(1));
  return kept;
}

export function doubledArea(ring: Spot[]): number {
  let sum = 0;
  for (let i = 1; i < ring.length; i++)
    sum += ring[i - 1].x * ring[i].y - ring[i].x * ring[i - 1].y;
  return sum;
}

/** Rectangles do not fit together as the real shapes may, so they need a stroke that covers the gaps and rounds them off. */
export function hidesRectangles({ stroke, widthPx, dashPx, join }: Paint): boolean {
  return widthPx >= 1 && stroke[3] >= 0.5 && !dashPx.length && join === 'round';
}

/**
 * A rectangle to stand for a tiny ring; or nothing, if it is larger or too thin.
 * A frame costs by the corner, and merely dropping corners would lose area and leave sharp ones, which cost the most.
 */
export function rectangleFor(ring: Spot[]): Spot[] | undefined {
  let [{ x: left, y: top }, { x: right, y: bottom }] = [ring[0], ring[0]];
  for (const { x, y } of ring) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
    if (right - left > TINY || bottom - top > TINY) return undefined;
  }
  const [width, height] = [right - left, bottom - top];
  // Scaled by how much of it the ring fills, the box comes to about the same weight once it is stroked.
  const scale = Math.abs(doubledArea(ring)) / 2 / (width * height || 1);
  if ((1 - scale) * Math.max(width, height) > 2 * TOLERANCE) return undefined;
  const [across, down] = [Math.round(width * scale) || 1, Math.round(height * scale) || 1];
  const [x, y] = [left + ((width - across) >> 1), top + ((height - down) >> 1)];
  return [
    { x, y },
    { x: x + across, y },
    { x: x + across, y: y + down },
    { x, y: y + down },
    { x, y },
  ];
}
