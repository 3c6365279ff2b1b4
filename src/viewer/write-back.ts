/** The viewer's writes to its content's attributes. Layers and controls ask for them here. */
import type { AttributeWriter } from '../layers/context.js';
import type { LayerModel } from '../layers/layer-model.js';

export const writeAttribute: AttributeWriter = (element, name, value) => {
  if (typeof value === 'boolean') element.toggleAttribute(name, value);
  else element.setAttribute(name, value);
};

/** Makes `disabled` and `label` say what the layers have worked out. */
export function writeLayerStates(layers: LayerModel[]): void {
  for (const layer of layers) {
    const { element, body, isDisabled } = layer;
    if (isDisabled !== undefined) element.toggleAttribute('disabled', isDisabled);
    for (const extent of body?.extents ?? [])
      extent.element.toggleAttribute('disabled', extent.isDisabled);
    if (layer.isBuilt) writeLabel(layer);
  }
}

/** A layer with no `label` of the author's is given one, for CSS and scripts that look for it. */
function writeLabel(layer: LayerModel): void {
  const { element, label } = layer;
  const written = element.getAttribute('label');
  if (written === label || (written !== null && !layer.isLabelOurs)) return;
  element.setAttribute('label', label);
  // Only now, since the element takes every write that it hears of for the author's.
  layer.isLabelOurs = true;
}
