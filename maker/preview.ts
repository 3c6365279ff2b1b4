/** Shows the markup as a map. Layers that an edit leaves alone are not loaded again. */
import type { HTMLMapmlViewerElement } from '../elements/mapml.js';
import { transformRequest } from './files.js';

const startOf = (element: Element): string => (element.cloneNode() as Element).outerHTML;

export class Preview {
  viewer?: HTMLMapmlViewerElement;
  #holder: Element;
  /** What `viewer` was made from, and the element that each of its children became. */
  #written?: Element;
  #children = new Map<Element, Element>();
  #moved: (viewer: HTMLMapmlViewerElement) => void;

  /** @param moved Hears that the author has moved the map. */
  constructor(holder: Element, moved: (viewer: HTMLMapmlViewerElement) => void) {
    this.#holder = holder;
    this.#moved = moved;
  }

  /** The next map starts afresh. */
  clear(): void {
    this.viewer?.remove();
    this.viewer = this.#written = undefined;
    this.#children.clear();
  }

  show(written: Element): void {
    // These count only when a viewer starts.
    const start = (element?: Element): string =>
      ['projection', 'fit', 'restricted'].map((name) => element?.getAttribute(name) ?? '-').join();
    if (start(written) !== start(this.#written)) this.clear();
    const viewer = (this.viewer ??= this.#makeViewer(written));
    for (const name of new Set([
      ...written.getAttributeNames(),
      ...(this.#written?.getAttributeNames() ?? []),
    ])) {
      const value = written.getAttribute(name);
      if (value === null) viewer.removeAttribute(name);
      else if (value !== this.#written?.getAttribute(name)) viewer.setAttribute(name, value);
    }
    const spare = this.#children;
    this.#children = new Map(
      [...written.children].map((child) => [child, this.#childFor(child, spare)]),
    );
    for (const gone of spare.values()) gone.remove();
    [...this.#children.values()].forEach(
      (child, at) =>
        viewer.children[at] === child || viewer.insertBefore(child, viewer.children[at]),
    );
    this.#written = written;
    if (!viewer.isConnected) this.#holder.append(viewer);
  }

  #makeViewer({ localName }: Element): HTMLMapmlViewerElement {
    const viewer = Object.assign(document.createElement(localName as 'map-viewer'), {
      transformRequest,
    });
    let isTouched = false;
    for (const type of ['pointerdown', 'wheel', 'keydown'])
      viewer.addEventListener(type, () => (isTouched = true), { capture: true, passive: true });
    viewer.addEventListener('moveend', () => isTouched && this.#moved(viewer));
    return viewer;
  }

  #childFor(written: Element, spare: Map<Element, Element>): Element {
    const copy = document.importNode(written, true);
    const [before, shown] = [...spare].find(([old]) => startOf(old) === startOf(written)) ?? [];
    if (!before || !shown) return copy;
    spare.delete(before);
    if (before.innerHTML !== written.innerHTML) shown.replaceChildren(...copy.childNodes);
    return shown;
  }
}
