/** Something that is loaded the first time it is asked for, by code that cannot wait for it. */
export class OnDemand<Value> {
  isLoading = false;
  /** Reading it does not ask for it. */
  value?: Value;
  #load?: () => Promise<Value>;
  #onSettled: (error?: unknown) => void;

  /** @param onSettled Hears that it is worth asking again, or why it never will be. */
  constructor(load: () => Promise<Value>, onSettled: (error?: unknown) => void) {
    this.#load = load;
    this.#onSettled = onSettled;
  }

  /** Undefined while it is loading, and for good if that failed. */
  get(): Value | undefined {
    const load = this.#load;
    if (!load) return this.value;
    this.#load = undefined;
    this.isLoading = true;
    const settle = (value?: Value, error?: unknown): void => {
      this.value = value;
      this.isLoading = false;
      this.#onSettled(error);
    };
    load().then(settle, (error: unknown) => settle(undefined, error));
    return undefined;
  }
}
