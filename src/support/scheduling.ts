/** The longest that sliced work holds the main thread, in milliseconds. */
export const SLICE_MS = 16;

/** A promise with its controls. Nobody has to listen: a rejection is never "unhandled". */
export class Deferred<T = void> {
  readonly promise: Promise<T>;
  settled = false;
  resolve!: (value: T) => void;
  reject!: (reason: Error) => void;

  constructor() {
    this.promise = new Promise<T>((resolve, reject) => {
      this.resolve = (value) => {
        this.settled = true;
        resolve(value);
      };
      this.reject = (reason) => {
        this.settled = true;
        reject(reason);
      };
    });
    this.promise.catch(() => {});
  }
}

/** Lets input and painting through. Unlike a timer, this is not slowed down in a background tab. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** @throws The signal's reason, as soon as it aborts. */
export function delay(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const timer = setTimeout(resolve, milliseconds);
    signal.addEventListener('abort', () => (clearTimeout(timer), reject(signal.reason as Error)));
  });
}

/** Divides a long job into tasks: `if (slices.isOver) await slices.next()`. */
export class Slices {
  #signal?: AbortSignal;
  #end = performance.now() + SLICE_MS;

  constructor(signal?: AbortSignal) {
    this.#signal = signal;
  }

  get isOver(): boolean {
    return performance.now() > this.#end;
  }

  /** @throws If the job has been aborted meanwhile. */
  async next(): Promise<void> {
    await nextTask();
    this.#signal?.throwIfAborted();
    this.#end = performance.now() + SLICE_MS;
  }
}

/**
 * Merges many requests into few runs. The first request after a pause runs at
 * the end of the current script; those that follow it share one run per frame.
 */
export class Coalescer {
  #run: () => void;
  #requested = false;
  #resting = false;

  constructor(run: () => void) {
    this.#run = run;
  }

  get pending(): boolean {
    return this.#requested;
  }

  request = (): void => {
    if (this.#requested) return;
    this.#requested = true;
    if (!this.#resting) queueMicrotask(() => this.flush());
  };

  /** Runs now if a run is owed. */
  flush(): void {
    if (!this.#requested) return;
    this.#requested = false;
    this.#rest();
    this.#run();
  }

  #rest(): void {
    if (this.#resting) return;
    this.#resting = true;
    const wake = (): void => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
      this.#resting = false;
      this.flush();
    };
    const frame = requestAnimationFrame(wake);
    // A hidden tab has no frames.
    const timer = setTimeout(wake, 50);
  }
}
