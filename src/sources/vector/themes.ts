/** The named Protomaps themes as MapLibre layers. Loaded on demand. */
import { layers, namedFlavor } from '@protomaps/basemaps';

const THEMES = ['light', 'dark', 'white', 'grayscale', 'black'];

export function themeLayers(name: string, source: string, lang: string): Record<string, unknown>[] {
  if (!THEMES.includes(name))
    throw new Error(`the theme "${name}" is unknown; expected ${THEMES.join(', ')}`);
  // Icons would need a sprite server. Text needs none, since the engine can draw it with the browser's fonts.
  const withoutIcons = (layout: object = {}): object =>
    Object.fromEntries(Object.entries(layout).filter(([key]) => !key.startsWith('icon-')));
  return layers(source, namedFlavor(name), { lang }).map((layer) => ({
    ...layer,
    layout: withoutIcons(layer.layout),
  }));
}
