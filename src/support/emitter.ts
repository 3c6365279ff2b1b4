/** Synchronous notifications between modules. Pages get DOM events instead. */
export class Emitter<Name extends string> {
  #listeners = new Map<Name, Set<() => void>>();

  /** Listens until `signal` aborts, or for as long as the emitter lives. */
  on(name: Name, listener: () => void, signal?: AbortSignal): void {
    if (signal?.aborted) return;
    const listeners = this.#listeners.get(name) ?? new Set();
    this.#listeners.set(name, listeners.add(listener));
    signal?.addEventListener('abort', () => listeners.delete(listener), { once: true });
  }

  emit(name: Name): void {
    for (const listener of [...(this.#listeners.get(name) ?? [])]) listener();
  }
}

/** Fires a CustomEvent and says whether it went uncancelled. */
export function fire(
  target: EventTarget,
  type: string,
  detail?: unknown,
  init?: EventInit,
): boolean {
  return target.dispatchEvent(new CustomEvent(type, { ...init, detail }));
}
