import { viewerOf } from '../src/markup/tree.js';
import { applyCaption } from '../src/viewer/caption.js';
import { BaseElement } from './common/base.js';

/**
 * The map's accessible name. It is not displayed.
 *
 * @tag map-caption
 */
export class HTMLMapCaptionElement extends BaseElement {
  #viewer: Element | null = null;
  #observer = new MutationObserver(() => this.#apply());

  /** @internal */
  connectedCallback(): void {
    this.#viewer = viewerOf(this);
    this.#observer.observe(this, { subtree: true, childList: true, characterData: true });
    this.#apply();
  }

  /** @internal */
  disconnectedCallback(): void {
    this.#observer.disconnect();
    this.#apply();
  }

  #apply(): void {
    if (this.#viewer) applyCaption(this.#viewer);
  }
}
