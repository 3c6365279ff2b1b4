import { isObject } from '../../formats/geojson-reader.js';
import { styleText } from '../../markup/styles.js';
import { messageOf, warn } from '../../support/warnings.js';

/** The MapLibre layers in a JSON `map-style`, each given an id and the source named `data`. The engine validates them. */
export function jsonStyleLayers(style: Element): Record<string, unknown>[] {
  try {
    const layers: unknown = JSON.parse(styleText(style));
    if (!Array.isArray(layers) || !layers.every(isObject))
      throw new Error('expected an array of MapLibre style layers');
    return layers.map((layer, index) => ({
      id: `layer-${index + 1}`,
      ...layer,
      ...(layer.type !== 'background' && { source: 'data' }),
    }));
  } catch (error) {
    warn(style, `its JSON cannot be used: ${messageOf(error)}`);
    return [];
  }
}
