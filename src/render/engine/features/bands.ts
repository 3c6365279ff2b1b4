/**
 * The engine draws all fills, then all strokes, then all markers. Where that would let something
 * show through a later shape that should hide it, the later shape moves up into a band of its own:
 * another round of fills, strokes and markers.
 */
import type { Part, Row } from '../../../data/row.js';
import { boxOf, overlaps, pad, union, type Box } from '../../../geometry/box.js';
import { reachPx } from '../../../scene/markers.js';
import { hasStroke } from '../../../scene/paint.js';
import type { Features } from '../../../scene/scene.js';
import { isShown, paintOf } from '../../../scene/shown.js';
import type { Camera } from '../../../view/camera.js';

const MAX_BANDS = 16;

/** Finding overlaps compares every pair. */
const MAX_PARTS = 2500;

/** A fainter fill hides too little to be worth a band. */
const HIDING_ALPHA = 0.5;

/** The engine's passes over one band, in order. */
const [FILL, STROKE, MARKER] = [0, 1, 2];

/** The first pass in which a part hides things, and the last in which it draws. */
interface Passes {
  part: Part;
  first: number;
  last: number;
  reachPx: number;
}

function passesOf(item: Features, row: Row, part: Part): Passes {
  const paint = paintOf(item, row, part);
  if (part.look.kind === 'marker')
    return { part, first: MARKER, last: MARKER, reachPx: reachPx(paint, true) };
  return {
    part,
    first: paint.fill[3] >= HIDING_ALPHA ? FILL : STROKE,
    last: hasStroke(paint) ? STROKE : FILL,
    reachPx: reachPx(paint, false),
  };
}

/** The band of each part of the batch, in order; or nothing if one band will do. */
export function assignBands(item: Features, { zoom, projection }: Camera): number[] {
  const { rows, partCount } = item.batch;
  if (!item.stacksExactly || partCount > MAX_PARTS) return [];
  const all = rows.flatMap((row) =>
    row.parts.map((part) =>
      isShown(item, row, part, zoom) ? passesOf(item, row, part) : undefined,
    ),
  );
  const drawn = all.filter((passes) => passes !== undefined);
  const earliest = Math.min(...drawn.map(({ first }) => first));
  if (drawn.every(({ last }) => last <= earliest)) return [];

  const placed: { box: Box; last: number; band: number }[] = [];
  const bands = all.map((passes) => {
    if (!passes) return 0;
    const reach = passes.reachPx * projection.resolution(zoom);
    const box = pad(union(passes.part.paths.map(boxOf)), reach);
    let band = 0;
    for (const earlier of placed) {
      const above = earlier.band + Number(passes.first < earlier.last);
      if (above > band && overlaps(box, earlier.box)) band = above;
    }
    band = Math.min(band, MAX_BANDS - 1);
    placed.push({ box, last: passes.last, band });
    return band;
  });
  return bands.some(Boolean) ? bands : [];
}
