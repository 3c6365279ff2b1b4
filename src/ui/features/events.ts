/** The events that a visitor's input fires on a feature's element. */
import { clusterOf, type Row } from '../../data/row.js';
import type { UiContext } from '../context.js';
import { foundRow, tell } from './found.js';
import type { Target } from './target.js';

/** Fires `event` for `originalEvent`, and says whether the default action should go ahead. */
export function relay({ source }: Row, event: Event, originalEvent: Event): boolean {
  if (!(source instanceof Element)) return true;
  return (
    source.dispatchEvent(Object.assign(event, { originalEvent })) && !originalEvent.cancelBubble
  );
}

/** @param event A click, or the key that stands for one. */
export function relayClick({ row, item }: Target, event: Event, ui: UiContext): boolean {
  const { clientX, clientY, ctrlKey, shiftKey, altKey, metaKey, pointerType } =
    event as PointerEvent;
  const init = { clientX, clientY, ctrlKey, shiftKey, altKey, metaKey, pointerType };
  const goesAhead = relay(row, new PointerEvent('click', { ...init, cancelable: true }), event);
  return (
    (clusterOf.has(row.source) || tell('featureclick', foundRow(row, item.layer!, ui), event)) &&
    goesAhead
  );
}

export function relayKey(row: Row, event: KeyboardEvent): boolean {
  const { type, key, code, ctrlKey, shiftKey, altKey, metaKey, repeat } = event;
  const init = { key, code, ctrlKey, shiftKey, altKey, metaKey, repeat };
  return relay(row, new KeyboardEvent(type, { ...init, cancelable: true }), event);
}
