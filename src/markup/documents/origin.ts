import { LAYER_SELECTOR, VIEWER_SELECTOR, closestAcross } from '../tree.js';

/** The address of each fetched document, by the node that now holds its content. */
const documentUrls = new WeakMap<Node, string>();

/** Elements in the page's own tree that the page's author did not write. */
const foreignElements = new WeakSet<Element>();

export function setDocumentUrl(root: Node, url: string): void {
  documentUrls.set(root, url);
}

export function markForeign(element: Element): void {
  foreignElements.add(element);
}

/** Whether the page's author wrote this element, as against its having been fetched, pasted or dropped. */
export function isTrusted(element: Element): boolean {
  for (let node: Element | null = element; node; node = node.parentElement)
    if (foreignElements.has(node)) return false;
  return !documentUrls.has(element.getRootNode()) && !isRestricted(element);
}

/** Whether the page has said that its viewer's markup comes from someone who may not run scripts. */
export function isRestricted(element: Element): boolean {
  return closestAcross(element, `:is(${VIEWER_SELECTOR})[restricted]`) !== null;
}

/** The URL that the element's relative URLs resolve against: its own document's `map-base`, else that document. */
export function baseOf(element: Element): string {
  const root = element.getRootNode();
  const url = documentUrls.get(root) ?? element.baseURI;
  const scope =
    element.closest(LAYER_SELECTOR) ??
    (documentUrls.has(root) ? (root as ParentNode) : element.parentElement);
  const href = scope && findBase(scope)?.getAttribute('href');
  return (href && absoluteUrl(href, url)) || url;
}

/** As in HTML, a base comes before the content. That keeps this quick in a layer of a hundred thousand features. */
function findBase(scope: ParentNode): Element | undefined {
  for (
    let child = scope.firstElementChild;
    child && child.localName !== 'map-feature';
    child = child.nextElementSibling
  ) {
    const base = child.localName === 'map-base' ? child : findBase(child);
    if (base) return base;
  }
  return undefined;
}

export function absoluteUrl(url: string, base?: string): string | undefined {
  try {
    return new URL(url, base).href;
  } catch {
    return undefined;
  }
}

/** The absolute value of a URL attribute, if it has a usable one. */
export function urlAttribute(
  element: Element,
  name: string,
  base = baseOf(element),
): string | undefined {
  const value = element.getAttribute(name);
  return value === null ? undefined : absoluteUrl(value, base);
}

export function isHttp(url: string | undefined): url is string {
  return url !== undefined && /^https?:/.test(url);
}

/** Resolves a URL template, leaving its `{variables}` as they are. */
export function absoluteTemplate(template: string, base: string): string {
  const variables: string[] = [];
  const masked = template.replace(
    /\{[^{}]*\}/g,
    (variable) => `mapmlvariable${variables.push(variable) - 1}x`,
  );
  return (
    absoluteUrl(masked, base)?.replace(
      /mapmlvariable(\d+)x/g,
      (_, index: string) => variables[Number(index)],
    ) ?? template
  );
}
