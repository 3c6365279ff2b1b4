import type { Rgba } from '../scene/paint.js';
import { remember } from '../support/lists.js';

export const TRANSPARENT: Rgba = [0, 0, 0, 0];

const converted = new Map<string, Rgba>();
let swatch: CanvasRenderingContext2D | undefined;

/** A computed CSS colour in sRGB, with its alpha multiplied by `opacity`. */
export function toRgba(color: string, opacity = 1): Rgba {
  const plain = /^rgba?\((\d+), (\d+), (\d+)(?:, ([\d.]+))?\)$/.exec(color);
  const [red, green, blue, alpha] = plain
    ? [+plain[1], +plain[2], +plain[3], +(plain[4] ?? 1)]
    : remember(converted, color, () => paintAndRead(color));
  return [red, green, blue, alpha * opacity];
}

/** Colours such as `oklch()` keep their own space when computed, so the browser is made to paint one. */
function paintAndRead(color: string): Rgba {
  swatch ??= document.createElement('canvas').getContext('2d', { willReadFrequently: true })!;
  // Painting it opaque keeps the channels exact, however faint it is.
  const [, opaque = color, alpha] = /^(\w+\([^()]*?) \/ ([\d.]+)\)$/.exec(color) ?? [];
  swatch.clearRect(0, 0, 1, 1);
  swatch.fillStyle = 'transparent';
  swatch.fillStyle = alpha ? `${opaque})` : color;
  swatch.fillRect(0, 0, 1, 1);
  const [red, green, blue, painted] = swatch.getImageData(0, 0, 1, 1).data;
  return [red, green, blue, alpha ? Number(alpha) : painted / 255];
}
