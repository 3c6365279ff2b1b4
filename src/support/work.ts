/** A job that yields wherever it can be put down. Unlike a promise, it can also be run to its end at once. */
export type Work<Result = void> = Generator<void, Result, void>;

/** How many items are visited between looks at the clock. */
const STEP = 1024;

export function* each<Item>(
  items: readonly Item[],
  visit: (item: Item, index: number) => unknown,
): Work {
  for (let start = 0; start < items.length; start += STEP) {
    if (start) yield;
    visitRange(items, visit, start, Math.min(items.length, start + STEP));
  }
}

/** Apart, because a loop inside a generator is slow to be optimised. */
function visitRange<Item>(
  items: readonly Item[],
  visit: (item: Item, index: number) => unknown,
  start: number,
  end: number,
): void {
  for (let index = start; index < end; index++) visit(items[index], index);
}

/** Works until `deadline`, a `performance.now()` time, and says whether the job is done. */
export function advance(work: Work, deadline: number): boolean {
  while (!work.next().done) if (performance.now() > deadline) return false;
  return true;
}
