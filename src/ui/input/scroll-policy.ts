import type { UiContext } from '../context.js';
import { isFullscreen } from '../dom.js';

/** Whether the wheel and a single finger belong to the page just now, rather than to the map. */
export function isCooperative({ host, root }: UiContext): boolean {
  const mode = host.getAttribute('gestures')?.toLowerCase();
  if (mode === 'greedy' || isFullscreen(host)) return false;
  return mode === 'cooperative' || (!root.activeElement && canScrollAround(host));
}

function canScrollAround(element: Element): boolean {
  const { ownerDocument } = element;
  const window = ownerDocument.defaultView!;
  const { body, documentElement, scrollingElement } = ownerDocument;
  const overflowOf = (node: Element): string => window.getComputedStyle(node).overflowY;
  const overflows = (node: Element): boolean => node.scrollHeight > node.clientHeight + 1;
  const parentOf = (node: Element): Element | undefined =>
    node.assignedSlot ?? node.parentElement ?? (node.getRootNode() as ShadowRoot).host;
  for (let node = parentOf(element); node && node !== documentElement; node = parentOf(node)) {
    if (/auto|scroll/.test(overflowOf(node)) && overflows(node)) return true;
  }
  const pageOverflow =
    overflowOf(documentElement) === 'visible' ? overflowOf(body) : overflowOf(documentElement);
  if (!/hidden|clip/.test(pageOverflow) && scrollingElement && overflows(scrollingElement))
    return true;
  // A page in another origin that embeds this one cannot be asked, and usually scrolls.
  return window.parent !== window && (!window.frameElement || canScrollAround(window.frameElement));
}
