import { childrenNamed, nameIn } from '../markup/tree.js';

const supplied = new WeakMap<Element, { text: string; isOurs: boolean }>();

/** Makes the first `map-caption` the viewer's name, unless its author named it first. A later edit to the caption always does. */
export function applyCaption(viewer: Element): void {
  const [caption] = childrenNamed(viewer, 'map-caption');
  const before = supplied.get(viewer);
  const text = nameIn(caption);
  if (!caption) {
    if (before?.isOurs && viewer.getAttribute('aria-label') === before.text)
      viewer.removeAttribute('aria-label');
    supplied.delete(viewer);
  } else if (text !== before?.text) {
    const isOurs = before !== undefined || !viewer.getAttribute('aria-label');
    if (isOurs) viewer.setAttribute('aria-label', text);
    supplied.set(viewer, { text, isOurs });
  }
}
