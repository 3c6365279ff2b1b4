/** The headings under which the layer control gathers layers. */
import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { LayerModel } from '../../layers/layer-model.js';
import { rivalsOf } from '../../layers/radio.js';
import type { UiContext } from '../context.js';
import { icon } from '../icons.js';
import { setChecked } from './layer-rows.js';

export const groupOf = ({ element }: LayerModel): string =>
  element.getAttribute('group')?.trim() ?? '';

/** Each group stands where its first layer does. A layer with no group is a list of its own. */
export function gathered(layers: LayerModel[]): LayerModel[][] {
  const groups = new Map<unknown, LayerModel[]>();
  for (const layer of layers) {
    const key = groupOf(layer) || layer;
    groups.set(key, [...(groups.get(key) ?? []), layer]);
  }
  return [...groups.values()];
}

export function groupHeading(
  layers: LayerModel[],
  isOpen: boolean,
  fold: () => void,
  ui: UiContext,
): TemplateResult {
  const name = groupOf(layers[0]);
  const elements = layers.map(({ element }) => element);
  const isOn = (element: Element): boolean => element.hasAttribute('checked');
  const isMet = (element: Element): boolean =>
    isOn(element) || rivalsOf(element).some((rival) => elements.includes(rival));
  const isAll = elements.every(isMet);
  const toggle = (): void => {
    for (const element of elements)
      if (isAll ? isOn(element) : !isMet(element)) setChecked(element, !isAll, ui);
  };
  return html`<div class="mapml-row-head mapml-group-head">
    <input type="checkbox" aria-label=${name} ?checked=${isAll} .checked=${live(isAll)} .indeterminate=${live(!isAll && elements.some(isOn))} @change=${toggle} />
    <button type="button" part="group-toggle" aria-expanded=${isOpen} @click=${fold}><span>${name}</span>${icon(isOpen ? 'up' : 'down')}</button>
  </div>`;
}
