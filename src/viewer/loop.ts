import type { Change } from '../layers/context.js';
import { Coalescer, SLICE_MS, nextTask } from '../support/scheduling.js';
import { afterPageScripts } from './page-watcher.js';

/** The work that a loop schedules. */
export interface LoopSteps {
  /** False if the viewer has left the page. */
  canRun: () => boolean;
  /**
   * Brings the map up to date, and must not hear from the page meanwhile.
   * @param deadline The `performance.now()` time at which to stop reading features.
   * @returns What to do afterwards, such as firing events.
   */
  update: (changes: ReadonlySet<Change>, deadline: number) => () => void;
  /** Whether features are waiting for another slice of time. */
  isReading: () => boolean;
}

/** Collects what has changed, and decides when to update. Updates never overlap. */
export class Loop {
  #steps: LoopSteps;
  #changes = new Set<Change>();
  #requests = new Coalescer(() => {
    if (!this.#isWaitingForScripts) this.#run(performance.now() + SLICE_MS);
  });
  #isWaitingForScripts: boolean;
  #isRunning = false;
  #isSliceQueued = false;

  constructor(steps: LoopSteps) {
    this.#steps = steps;
    this.#isWaitingForScripts = afterPageScripts(() => {
      this.#isWaitingForScripts = false;
      this.changed('markup');
    });
  }

  /** Whether an update is under way or still to come. */
  get isBusy(): boolean {
    return this.#isRunning || this.#isOwed;
  }

  get #isOwed(): boolean {
    return this.#requests.pending || this.#isWaitingForScripts;
  }

  /** Asks for an update. The first runs in a microtask, and later ones share a frame. */
  changed = (change: Change): void => {
    this.#changes.add(change);
    this.#requests.request();
  };

  /** Runs any update that is owed now, and to its end. */
  flush(): void {
    if (this.#isOwed || this.#steps.isReading()) this.#run(Infinity);
  }

  /** Runs one step of an update that is owed, ahead of the rest. */
  runEarly(step: () => void): void {
    if (this.#isOwed && !this.#isRunning) this.#alone(step);
  }

  #run(deadline: number): void {
    if (this.#isRunning || !this.#steps.canRun()) return;
    const changes = this.#changes;
    this.#changes = new Set();
    const finish = this.#alone(() => this.#steps.update(changes, deadline));
    if (this.#steps.isReading()) void this.#readOn();
    finish();
  }

  #alone<Result>(work: () => Result): Result {
    this.#isRunning = true;
    try {
      return work();
    } finally {
      this.#isRunning = false;
    }
  }

  async #readOn(): Promise<void> {
    this.#changes.add('data');
    if (this.#isSliceQueued) return;
    this.#isSliceQueued = true;
    await nextTask();
    this.#isSliceQueued = false;
    this.#run(performance.now() + SLICE_MS);
  }
}
