import { absoluteTemplate, baseOf } from './origin.js';
import { LAYER_SELECTOR, isLayer } from '../tree.js';

const WITH_URLS = '[href], [src], [tref]';

/** An element's markup with every URL made absolute, so that it works when pasted into another page. */
export function portableHtml(element: Element): string {
  // In a document with no window, the copies are not upgraded and load nothing.
  const copy = document.implementation.createHTMLDocument().importNode(element, true);
  const copies = [copy, ...copy.querySelectorAll(WITH_URLS)];
  [element, ...element.querySelectorAll(WITH_URLS)].forEach((original, index) => {
    // A layer's own src, a map-base, and HTML in properties resolve against the page.
    const usesMapBase =
      original.localName.startsWith('map-') &&
      original.localName !== 'map-base' &&
      !isLayer(original);
    for (const name of ['href', 'src', 'tref']) {
      const value = original.getAttribute(name);
      if (value && !value.startsWith('#'))
        copies[index].setAttribute(
          name,
          absoluteTemplate(value, usesMapBase ? baseOf(original) : original.baseURI),
        );
    }
  });
  // `disabled` on these only tells of the view they were copied from.
  for (const node of [copy, ...copy.querySelectorAll(`${LAYER_SELECTOR}, map-extent`)])
    node.removeAttribute('disabled');
  copy.querySelector('.mapml-web-map')?.remove();
  return copy.outerHTML;
}
