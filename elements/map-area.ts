import { viewerOf } from '../src/markup/tree.js';

import { controllerOf } from '../src/viewer/controller.js';

const NativeArea = globalThis.HTMLAreaElement ?? class {};

/** `<area is="map-area">`: a link whose pixel `coords` are fixed to the ground when it joins a `<map is="web-map">`. */
export class HTMLMapAreaElement extends NativeArea {
  #connection?: AbortController;

  /** @internal */
  connectedCallback(): void {
    const { signal } = (this.#connection = new AbortController());
    const controller = controllerOf(viewerOf(this));
    void Promise.all([import('../src/ui/area.js'), controller?.whenReady()]).then(
      ([{ drawArea }]) =>
        controller?.runtime && !signal.aborted && drawArea(this, controller.runtime.ui, signal),
    );
  }

  /** @internal */
  disconnectedCallback(): void {
    this.#connection?.abort();
  }
}
