/**
 * The engine's layers choose colours and widths by a feature's id. That id is not the feature's own
 * but its paint group's: the parts of a batch that have one look and are drawn in one band.
 */
import type { Look } from '../../../data/row.js';
import type { Paint } from '../../../scene/paint.js';
import type { Features } from '../../../scene/scene.js';
import { paintOf, widestPaintOf } from '../../../scene/shown.js';
import { remember } from '../../../support/lists.js';
import type { Camera } from '../../../view/camera.js';
import { assignBands } from './bands.js';

export interface PaintGroup {
  /** From 1. */
  id: number;
  look: Look;
  band: number;
  /** If its rows have widths of their own, this has the greatest. */
  paint: Paint;
}

export interface Grouping {
  groups: PaintGroup[];
  /** The group of each of the batch's parts, in order. Missing if each look is one group. */
  idsByPart?: number[];
}

/** The engine measures dashes in stroke widths, so each width needs a pattern of its own. */
function needsGroupPerWidth({ dashPx, fromRow }: Paint): boolean {
  return dashPx.length > 0 && Boolean(fromRow?.includes('stroke-width'));
}

export function groupParts(item: Features, camera: Camera): Grouping {
  const { batch, palette } = item;
  const bands = assignBands(item, camera);
  if (!bands.length && !batch.looks.some((look) => needsGroupPerWidth(palette.paintOf(look)))) {
    const groups = batch.looks.map((look, index) => ({
      id: index + 1,
      look,
      band: 0,
      paint: widestPaintOf(item, look),
    }));
    return { groups };
  }
  const groups: PaintGroup[] = [];
  const byLook = new Map<Look, Map<string, PaintGroup>>();
  const idsByPart: number[] = [];
  for (const row of batch.rows) {
    for (const part of row.parts) {
      const { look } = part;
      const band = bands[idsByPart.length] ?? 0;
      const paint = widestPaintOf(item, look);
      const { widthPx } = needsGroupPerWidth(paint) ? paintOf(item, row, part) : paint;
      const ofLook = remember(byLook, look, () => new Map<string, PaintGroup>());
      const group = remember(ofLook, `${band} ${widthPx}`, () => {
        groups.push({ id: groups.length + 1, look, band, paint: { ...paint, widthPx } });
        return groups.at(-1)!;
      });
      idsByPart.push(group.id);
    }
  }
  return { groups, idsByPart };
}
