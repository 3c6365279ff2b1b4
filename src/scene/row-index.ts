import Flatbush from 'flatbush';
import type { Batch, Row } from '../data/row.js';
import { isEmpty, overlaps, type Box } from '../geometry/box.js';
import { nextTask } from '../support/scheduling.js';

/** Fewer rows than this are as quick to look through as to look up. */
const WORTH_INDEXING = 256;

/** A batch that is edited in every frame would be indexed for each search, and gain nothing. */
const SEARCHES_BEFORE_INDEXING = 2;

interface Indexed {
  revision: number;
  rows: Row[];
  searches: number;
  tree?: Flatbush;
}

const indexes = new WeakMap<Batch, Indexed>();
let indexing = Promise.resolve();

/** The rows of a batch whose boxes overlap `area`, in order. */
export function rowsOverlapping(batch: Batch, area: Box): Row[] {
  const { rows, revision } = batch;
  let index = indexes.get(batch);
  if (index?.revision !== revision || index.rows !== rows)
    indexes.set(batch, (index = { revision, rows, searches: 0 }));
  if (rows.length >= WORTH_INDEXING && index.searches++ === SEARCHES_BEFORE_INDEXING)
    indexLater(batch, index);
  const candidates = index.tree
    ?.search(...area)
    .sort((a, b) => a - b)
    .map((position) => rows[position]);
  return (candidates ?? rows).filter(({ box }) => overlaps(box, area));
}

/** Each tree is made in a task of its own, so that no answer waits for one. */
function indexLater(batch: Batch, index: Indexed): void {
  indexing = indexing.then(nextTask).then(() => {
    if (batch.rows === index.rows && batch.revision === index.revision) index.tree = treeOf(batch);
  });
}

function treeOf({ rows, box: [west, south] }: Batch): Flatbush {
  const tree = new Flatbush(rows.length);
  // A row with no geometry must still take its place in the numbering.
  for (const { box } of rows) {
    if (isEmpty(box)) tree.add(west, south);
    else tree.add(...box);
  }
  tree.finish();
  return tree;
}
