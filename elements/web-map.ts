import { ViewerController } from '../src/viewer/controller.js';
import { HTMLMapmlViewerElement } from './map-viewer.js';
import { adoptProperties } from './common/base.js';

const NativeMap = globalThis.HTMLMapElement ?? class {};

/** A `map` can have no shadow root, so its own box is styled from the tree it is in. */
const HOST_CSS = `
  :where(map:has(> .mapml-web-map)) { display: inline-block; position: relative; border: 2px inset; border-color: initial }
  :where(map[frameborder='0'], map:fullscreen) { border: 0 }
  :where(map:fullscreen) { background: Canvas }
  :where(map[hidden]) { display: none }
  map:has(> .mapml-web-map) > :not(.mapml-web-map) { display: none !important }
  .mapml-web-map { display: block; width: 100%; height: 100%; border: 0 }`;

let hostSheet: CSSStyleSheet | undefined;

const holders = new WeakMap<Element, HTMLElement>();

/**
 * `<map is="web-map">`: a viewer that falls back to an image map. It has every attribute, member and event of `map-viewer`.
 * With a `name`, the image that uses it is hidden.
 */
export class HTMLWebMapElement extends NativeMap {
  static observedAttributes = HTMLMapmlViewerElement.observedAttributes;

  constructor() {
    super();
    const holder = Object.assign(document.createElement('div'), { className: 'mapml-web-map' });
    holders.set(this, holder);
    new ViewerController(this, holder);
    adoptProperties(this);
  }

  /** @internal */
  connectedCallback(): void {
    const root = this.getRootNode() as Document | ShadowRoot;
    if (!hostSheet) (hostSheet = new CSSStyleSheet()).replaceSync(HOST_CSS);
    if (!root.adoptedStyleSheets.includes(hostSheet)) root.adoptedStyleSheets.push(hostSheet);
    // A clone brings a copy of the original's holder, without its shadow root.
    for (const copy of this.querySelectorAll(':scope > .mapml-web-map')) copy.remove();
    HTMLMapmlViewerElement.prototype.connectedCallback.call(this);
    this.append(holders.get(this)!);
    if (this.name)
      for (const image of root.querySelectorAll<HTMLElement>(
        `img[usemap="#${CSS.escape(this.name)}"]`,
      ))
        image.style.display = 'none';
  }
}

const shared: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(
  HTMLMapmlViewerElement.prototype,
);
for (const [name, descriptor] of Object.entries(shared)) {
  if (!Object.hasOwn(HTMLWebMapElement.prototype, name))
    Object.defineProperty(HTMLWebMapElement.prototype, name, descriptor);
}

/** The type of a `<map is="web-map">`, with the members it borrows. */
export type WebMap = HTMLWebMapElement & HTMLMapmlViewerElement;
