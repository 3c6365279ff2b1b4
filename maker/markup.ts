/** Reads the editor's text into elements that can run no script. It may have come from a stranger's link. */
import DOMPurify from 'dompurify';
import type { Address } from './editor.js';

export const VIEWERS = 'map-viewer, mapml-viewer';
export const LAYERS = 'map-layer, layer-';

const purifier = DOMPurify(window);
purifier.addHook('uponSanitizeElement', (node) => {
  const isData = (type: string): boolean =>
    /^(text\/(csv|tab-separated-values)|application\/([\w.-]+\+)?(json|xml))$/i.test(type);
  if (node.nodeName === 'SCRIPT' && !isData((node as HTMLScriptElement).type))
    (node as Element).remove();
});

/** The first viewer, in a document where nothing loads; and whether anything had to be left out. */
export function parse(text: string): { viewer: Element | null; isWhole: boolean } {
  const content = purifier.sanitize(text, {
    RETURN_DOM_FRAGMENT: true,
    ALLOW_UNKNOWN_PROTOCOLS: true,
    // It guards against shadowing members of `document` by the names of forms and images, and would take those of `map-input`.
    SANITIZE_DOM: false,
    ADD_TAGS: ['script', 'layer-'],
    ADD_DATA_URI_TAGS: ['map-layer', 'layer-', 'map-join'],
    FORBID_TAGS: ['form', 'style', 'dialog'],
    FORBID_ATTR: ['permalink', 'popover', 'popovertarget'],
    CUSTOM_ELEMENT_HANDLING: { tagNameCheck: /^map(ml)?-[a-z]+$/, attributeNameCheck: /^(?!on)/ },
  })!;
  for (const image of content.querySelectorAll('img[name]')) image.removeAttribute('name');
  const viewer = content.querySelector(VIEWERS);
  const plain = Object.assign(document.createElement('template'), { innerHTML: text }).content;
  const scriptOf = (root: ParentNode | null): string =>
    [...(root?.querySelectorAll('*') ?? []), ...(root instanceof Element ? [root] : [])]
      .map((one) => `${one.localName} ${one.getAttributeNames().sort().join()}`)
      .sort()
      .join();
  return { viewer, isWhole: scriptOf(plain) === scriptOf(viewer) };
}

export function addressOf(element: Element): Address {
  const viewer = element.closest(VIEWERS);
  return [
    element.localName,
    Math.max(0, [...(viewer?.querySelectorAll(element.localName) ?? [])].indexOf(element)),
  ];
}
