import { childrenOf, isLayer } from '../markup/tree.js';

/** The other checked layers of its viewer that have the same `radio`. */
export function rivalsOf(layer: Element): Element[] {
  const name = layer.getAttribute('radio');
  if (name === null || !layer.parentElement) return [];
  return childrenOf(layer.parentElement).filter(
    (other) =>
      other !== layer &&
      isLayer(other) &&
      other.getAttribute('radio') === name &&
      other.hasAttribute('checked'),
  );
}
