import type { View } from '../view/view.js';
import { isOnScreen } from './page-watcher.js';

/** Keeps the view's size equal to the viewer's, and knows whether anyone can see it. */
export class ViewportSize {
  /** False while the viewer has no box. */
  isDisplayed = false;
  /** Whether it is within a screen of being seen. Undefined until that is known. */
  isNearScreen?: boolean;
  #host: HTMLElement;
  #frame: HTMLElement;
  #view: View;
  #fallback: () => [number, number];
  #isStale = true;

  /** @param fallback The size to assume while the viewer has never had a box. */
  constructor(host: HTMLElement, frame: HTMLElement, view: View, fallback: () => [number, number]) {
    this.#host = host;
    this.#frame = frame;
    this.#view = view;
    this.#fallback = fallback;
  }

  /** Whether the box differs from the view, though no observer may have said so yet. */
  get hasChanged(): boolean {
    const { clientWidth, clientHeight } = this.#frame;
    const { widthPx, heightPx } = this.#view;
    return clientWidth > 0 && (clientWidth !== widthPx || clientHeight !== heightPx);
  }

  invalidate(): void {
    this.#isStale = true;
  }

  update(): void {
    if (!this.#isStale) return;
    this.#isStale = false;
    const view = this.#view;
    const { clientWidth, clientHeight, style } = this.#frame;
    this.isDisplayed = clientWidth > 0 && clientHeight > 0;
    // The observer's first answer is a frame away, and a map in plain view should not wait for it.
    if (this.isDisplayed && isOnScreen(this.#host)) this.isNearScreen ??= true;
    // A hidden map keeps the size it had, so that `extent` still makes sense.
    const assumed = (): [number, number] =>
      view.widthPx ? [view.widthPx, view.heightPx] : this.#fallback();
    const [widthPx, heightPx] = this.isDisplayed ? [clientWidth, clientHeight] : assumed();
    view.resize(widthPx, heightPx, this.isDisplayed);
    // No script runs once a page is laid out for paper, so its CSS must know the size that was drawn.
    style.setProperty('--mapml-width', `${widthPx}px`);
    style.setProperty('--mapml-height', `${heightPx}px`);
  }
}
