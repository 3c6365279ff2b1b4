/** Hexagonal and square grids, for gathering points. `size` is from one cell's centre to the next. */
import type { Point } from '../../geometry/box.js';

export interface CellGrid {
  centerOf: (point: Point) => Point;
  /** A closed ring round a centre. */
  ringAround: (center: Point) => number[];
}

function ringOf(corners: number, radius: number, firstTurn: number): CellGrid['ringAround'] {
  return ([x, y]) =>
    Array.from({ length: corners + 1 }, (_, corner) => {
      const angle = 2 * Math.PI * (firstTurn + (corner % corners) / corners);
      return [x + radius * Math.sin(angle), y + radius * Math.cos(angle)];
    }).flat();
}

export function cellGrid(shape: 'hex' | 'square', size: number): CellGrid {
  if (shape === 'square')
    return {
      centerOf: (point) => point.map((value) => (Math.floor(value / size) + 0.5) * size) as Point,
      ringAround: ringOf(4, size / Math.SQRT2, 1 / 8),
    };
  // The centres lie on two rectangular lattices, and a point belongs to the nearer of its two.
  const height = size * Math.sqrt(3);
  return {
    centerOf([x, y]) {
      const [a, b] = [0, 0.5].map((offset): Point => [
        (Math.round(x / size - offset) + offset) * size,
        (Math.round(y / height - offset) + offset) * height,
      ]);
      return Math.hypot(a[0] - x, a[1] - y) <= Math.hypot(b[0] - x, b[1] - y) ? a : b;
    },
    ringAround: ringOf(6, size / Math.sqrt(3), 0),
  };
}

export const SUMMARIES: Record<string, (values: number[]) => number> = {
  sum: (values) => values.reduce((a, b) => a + b),
  mean: (values) => values.reduce((a, b) => a + b) / values.length,
  min: (values) => values.reduce((a, b) => Math.min(a, b)),
  max: (values) => values.reduce((a, b) => Math.max(a, b)),
};
