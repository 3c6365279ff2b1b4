import { emptyBox, extend, isEmpty } from '../crs/box.js';
import { sameItems } from '../support/lists.js';
import type { Features, Palette } from './scene.js';
import type { Batch, FeatureSource, Look, Part, Shape } from './shape.js';

const LEAST_BATCH_SIZE = 4096;

/** An edit costs a batch, and every batch adds to each frame. So batches are small, but grow with a run to keep their number down. */
function batchSizeFor(run: unknown[]): number {
  return run.length > 65_536 ? 16_384 : run.length > 32_768 ? 8192 : LEAST_BATCH_SIZE;
}

/** Longer runs are drawn as all fills, then all strokes, then all markers. */
const EXACT_STACKING_LIMIT = 1000;

/** How many features are read between looks at the clock. */
const STEP = 64;

const NO_PARTS: readonly Part[] = [];
const NOWHERE = emptyBox();

/** Is told which features come next, and returns the function that reads each of them. */
type ReaderFor<Source extends FeatureSource> = (
  shapes: Shape<Source>[],
) => (shape: Shape<Source>) => readonly Part[];

/** Keeps runs of features in batches, and reads again only those that changed. */
export class FeatureStore<Source extends FeatureSource> {
  #shapes = new Map<Source, Shape<Source>>();
  #batches: Batch<Source>[] = [];
  #unread = new Set<Batch<Source>>();
  /** The first features get their shapes only as they are read, since making them all would take a long task. */
  #unshaped = new Map<Batch<Source>, { sources: Source[]; zoom: number }>();
  /** How far reading has got in the first unread batch, and whether that has been edited since it began. */
  #pass?: { batch: Batch<Source>; next: number; isOvertaken: boolean };

  get isBusy(): boolean {
    return this.#unread.size > 0;
  }

  shapeOf(source: Source): Shape<Source> | undefined {
    return this.#shapes.get(source);
  }

  invalidate(source: Source): void {
    const shape = this.#shapes.get(source);
    if (!shape?.batch) return;
    shape.isStale = true;
    this.#unread.add(shape.batch);
    if (this.#pass?.batch === shape.batch) this.#pass.isOvertaken = true;
  }

  invalidateAll(): void {
    this.#pass = undefined;
    for (const batch of this.#batches) {
      for (const shape of batch.shapes) shape.isStale = true;
      this.#unread.add(batch);
    }
  }

  /** Sets the features and their order, disturbing as few batches as it can. Returns each run's batches. */
  setRuns(runs: Source[][], zoom: number): Batch<Source>[][] {
    this.#pass = undefined;
    for (const batch of this.#unshaped.keys()) this.#giveShapes(batch);
    if (!this.#shapes.size) return this.#setFirstRuns(runs, zoom);
    const unclaimed = new Set(this.#batches);
    const drafts = runs.map((run) => this.#divide(run, zoom, unclaimed));
    for (const batch of this.#batches) for (const shape of batch.shapes) shape.batch = undefined;
    const leaving = this.#batches.map((batch) => batch.shapes);
    // New features take over the batches of those that went, so that the old picture stays until the new one is ready.
    const spare = [...unclaimed];
    const result = drafts.map((run) =>
      run.map(({ batch = spare.shift() ?? emptyBatch(), shapes }) => {
        if (!sameItems(batch.shapes, shapes)) this.#unread.add(batch);
        batch.shapes = shapes;
        for (const shape of shapes) shape.batch = batch;
        return batch;
      }),
    );
    for (const batch of spare) this.#unread.delete(batch);
    for (const shapes of leaving)
      for (const shape of shapes) if (!shape.batch) this.#shapes.delete(shape.source);
    this.#batches = result.flat();
    return result;
  }

  #setFirstRuns(runs: Source[][], zoom: number): Batch<Source>[][] {
    const result = runs.map((run) => {
      const size = batchSizeFor(run);
      return Array.from({ length: Math.ceil(run.length / size) }, (_, index) => {
        const batch = emptyBatch<Source>();
        this.#unshaped.set(batch, { sources: run.slice(index * size, (index + 1) * size), zoom });
        return batch;
      });
    });
    this.#batches = result.flat();
    this.#unread = new Set(this.#batches);
    return result;
  }

  #giveShapes(batch: Batch<Source>, upTo = Infinity): void {
    const waiting = this.#unshaped.get(batch);
    if (!waiting) return;
    for (const source of waiting.sources.slice(batch.shapes.length, upTo))
      batch.shapes.push(this.#addShape(source, waiting.zoom, batch));
    if (upTo >= waiting.sources.length) this.#unshaped.delete(batch);
  }

  #addShape(source: Source, initialZoom: number, batch?: Batch<Source>): Shape<Source> {
    const shape = {
      source,
      parts: NO_PARTS,
      box: NOWHERE,
      initialZoom,
      zoom: initialZoom,
      isStale: true,
      batch,
    };
    this.#shapes.set(source, shape);
    return shape;
  }

  #divide(
    run: Source[],
    initialZoom: number,
    unclaimed: Set<Batch<Source>>,
  ): { batch?: Batch<Source>; shapes: Shape<Source>[] }[] {
    const drafts: { batch?: Batch<Source>; shapes: Shape<Source>[] }[] = [];
    const size = batchSizeFor(run);
    for (const source of run) {
      const shape = this.#shapes.get(source) ?? this.#addShape(source, initialZoom);
      const former = shape.batch && unclaimed.has(shape.batch) ? shape.batch : undefined;
      let draft = drafts[drafts.length - 1];
      // A former batch starts afresh unless all of it fits into this one.
      if (!draft || draft.shapes.length + (former?.shapes.length ?? 1) > size)
        drafts.push((draft = { shapes: [] }));
      if (former && !draft.batch) {
        draft.batch = former;
        unclaimed.delete(former);
      }
      draft.shapes.push(shape);
    }
    return drafts;
  }

  /** Reads what has changed, stopping at `deadline` (a `performance.now()` time) if there is more. */
  read(readerFor: ReaderFor<Source>, deadline: number): void {
    // Some progress is made however late it is, unless the time went on listing a long run.
    let count = !this.#pass && this.#unshaped.size > 1 ? STEP : 0;
    for (const batch of this.#unread) {
      // A batch is finished even if it is edited meanwhile, or one that is edited in every frame might never be shown.
      const pass = (this.#pass ??= { batch, next: 0, isOvertaken: false });
      for (; pass.next < batch.shapes.length || this.#unshaped.has(batch); pass.next += STEP) {
        if (count >= STEP && performance.now() > deadline) return;
        this.#giveShapes(batch, pass.next + STEP);
        count += readStale(batch.shapes.slice(pass.next, pass.next + STEP), readerFor);
      }
      // Putting a large batch into the scene is work enough for a task of its own.
      const needsOwnTask =
        !batch.revision && batch.shapes.length > LEAST_BATCH_SIZE && deadline < Infinity;
      if (needsOwnTask && count) return;
      summarise(batch);
      this.#pass = undefined;
      this.#unread.delete(batch);
      if (pass.isOvertaken) this.#unread.add(batch);
      if (needsOwnTask) return;
    }
  }
}

/** Returns how many needed reading. */
function readStale<Source extends FeatureSource>(
  shapes: Shape<Source>[],
  readerFor: ReaderFor<Source>,
): number {
  const stale = shapes.filter(({ isStale }) => isStale);
  if (!stale.length) return 0;
  const partsOf = readerFor(stale);
  for (const shape of stale) {
    shape.parts = partsOf(shape);
    shape.box = emptyBox();
    for (const part of shape.parts) for (const path of part.paths) extend(shape.box, path);
    shape.isStale = false;
  }
  return stale.length;
}

function emptyBatch<Source extends FeatureSource>(): Batch<Source> {
  return { shapes: [], looks: [], box: emptyBox(), revision: 0 };
}

function summarise(batch: Batch): void {
  const looks = new Set<Look>();
  batch.box = emptyBox();
  for (const { box, parts } of batch.shapes) {
    if (!isEmpty(box)) extend(batch.box, box);
    for (const part of parts) looks.add(part.look);
  }
  batch.looks = [...looks];
  batch.revision++;
}

/** The scene items for one run. */
export function featureItems(batches: Batch[], palette: Palette, layer?: Element): Features[] {
  const stacksExactly = batches.length === 1 && batches[0].shapes.length <= EXACT_STACKING_LIMIT;
  return batches
    .filter((batch) => batch.revision > 0)
    .map((batch) => ({ kind: 'features', key: batch, batch, palette, stacksExactly, layer }));
}
