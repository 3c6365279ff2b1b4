import { absoluteUrl, setDocumentUrl } from '../markup/origin.js';
import { ACCEPT_MAPML, loadParser, readDocument } from '../sources/documents.js';
import { SLICE_MS, nextTask } from '../support/scheduling.js';
import { messageOf } from '../support/warnings.js';
import type { MapContext } from './context.js';

/** What a layer's `src` brought. It outlives a move to another viewer or a change of projection. */
export class RemoteContent {
  /** The `src` that is loaded, loading or failed. Empty for an inline layer. */
  src = '';
  failure?: Error;
  #layer: Element;
  #request?: AbortController;

  constructor(layer: Element) {
    this.#layer = layer;
  }

  get isLoading(): boolean {
    return this.#request !== undefined;
  }

  /** Replaces what the layer's shadow root holds with the content of `src`. */
  load(src: string, map: MapContext): void {
    this.reset();
    this.src = src;
    if (!src) return;
    const { signal } = (this.#request = new AbortController());
    const url = absoluteUrl(src, this.#layer.baseURI) ?? src;
    void this.#fetch(url, map, signal)
      .catch((error: unknown) => {
        if (!signal.aborted) this.failure = new Error(`could not load ${url}: ${messageOf(error)}`, { cause: error });
      })
      .then(() => {
        if (signal.aborted) return;
        this.#request = undefined;
        map.changed();
      });
  }

  async #fetch(url: string, map: MapContext, signal: AbortSignal): Promise<void> {
    void loadParser();
    const reply = await map.network.get(url, 'layer', signal, ACCEPT_MAPML);
    await this.#adopt(await readDocument(reply, signal), reply.url, signal);
  }

  async #adopt(fragment: DocumentFragment, url: string, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const root = this.#layer.shadowRoot!;
    setDocumentUrl(root, url);
    for (let sliceEnd = performance.now() + SLICE_MS; fragment.firstChild; ) {
      for (let count = 0; count < 256 && fragment.firstChild; count++) root.appendChild(fragment.firstChild);
      if (performance.now() < sliceEnd) continue;
      await nextTask();
      signal.throwIfAborted();
      sliceEnd = performance.now() + SLICE_MS;
    }
  }

  /** Forgets everything, so that the next update loads it afresh. */
  reset(): void {
    this.#request?.abort();
    this.#request = this.failure = undefined;
    this.src = '';
    this.#layer.shadowRoot?.replaceChildren();
  }
}
