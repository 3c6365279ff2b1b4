/**
 * The engine draws all fills, then all strokes, then all markers. Where that would let something
 * show through a later shape that should hide it, the later shape moves up into a band of its own.
 */
import { boxOf, overlaps, pad, union } from '../../../geometry/box.js';
import { reachPx } from '../../../scene/markers.js';
import type { Features } from '../../../scene/scene.js';
import { hasStroke, isShown } from '../../../data/row.js';
import type { View } from '../../../view/view.js';

const MAX_BANDS = 16;

/** Finding overlaps compares every pair. */
const MAX_PARTS = 2500;

/** A fainter fill hides too little to be worth a band. */
const HIDING_ALPHA = 0.5;

const [FILL, STROKE, MARKER] = [0, 1, 2];

/** The band of each part of the batch, in order; or nothing if one band will do. */
export function assignBands(
  { batch, palette, stacksExactly }: Features,
  { zoom, projection }: View,
): number[] {
  if (!stacksExactly) return [];
  const passes = new Map(
    batch.looks.map((look) => {
      const paint = palette.paintOf(look);
      const isMarker = look.kind === 'marker';
      const [first, last] = isMarker
        ? [MARKER, MARKER]
        : [paint.fill[3] >= HIDING_ALPHA ? FILL : STROKE, hasStroke(paint) ? STROKE : FILL];
      return [
        look,
        isShown(look, paint, zoom)
          ? { first, last, reach: reachPx(paint, isMarker) * projection.resolution(zoom) }
          : undefined,
      ];
    }),
  );
  const drawn = [...passes.values()].filter((pass) => pass !== undefined);
  const parts = batch.rows.flatMap((row) => row.parts);
  if (
    parts.length > MAX_PARTS ||
    Math.min(...drawn.map(({ first }) => first)) >= Math.max(...drawn.map(({ last }) => last))
  )
    return [];

  const placed: { box: ReturnType<typeof pad>; last: number; band: number }[] = [];
  const bands = parts.map((part) => {
    const pass = passes.get(part.look);
    if (!pass) return 0;
    const box = pad(union(part.paths.map(boxOf)), pass.reach);
    let band = 0;
    for (const earlier of placed) {
      const above = earlier.band + Number(pass.first < earlier.last);
      if (above > band && overlaps(box, earlier.box)) band = above;
    }
    band = Math.min(band, MAX_BANDS - 1);
    placed.push({ box, last: pass.last, band });
    return band;
  });
  return bands.some(Boolean) ? bands : [];
}
