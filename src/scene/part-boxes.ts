import type { Part, Row } from '../data/row.js';
import { boxOf, union, type Box } from '../geometry/box.js';
import { remember } from '../support/lists.js';

/** A row with more parts, such as a country of islands, is worth looking into by their own boxes. */
const FEW_PARTS = 8;

const known = new WeakMap<Part, Box>();

/** A box that holds the part. */
export function boxOfPart(row: Row, part: Part): Box {
  return row.parts.length <= FEW_PARTS || part.look.kind === 'marker'
    ? row.box
    : remember(known, part, () => union(part.paths.map(boxOf)));
}
