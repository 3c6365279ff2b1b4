import type {
  AddLayerObject,
  CustomLayerInterface,
  FilterSpecification,
  Map as MapLibreMap,
} from 'maplibre-gl';
import { sameItems } from '../../support/lists.js';

/** A MapLibre style layer as JSON, or a custom layer. */
export type LayerSpec = {
  id: string;
  type: string;
  filter?: unknown;
  paint?: Record<string, unknown>;
  layout?: Record<string, unknown>;
};

/** Marks the top of our layers. Those that an application adds go above it. */
const CEILING = 'mapml-ceiling';

function marker(id: string, renderingMode: '2d' | '3d'): CustomLayerInterface {
  return { id, type: 'custom', renderingMode, render() {} };
}

/** Keeps the engine's layers equal to a list, changing only what differs. */
export class LayerStack {
  #map: MapLibreMap;
  #layers = new Map<string, LayerSpec>();

  constructor(map: MapLibreMap) {
    this.#map = map;
    // MapLibre draws opaque fills first, from the top down, unless they lie above a 3D layer.
    // Cutting a frame into surfaces needs everything drawn in order.
    map.addLayer(marker('mapml-floor', '3d'));
    map.addLayer(marker(CEILING, '2d'));
  }

  set(specs: LayerSpec[]): void {
    const map = this.#map;
    const wanted = new Map(specs.map((spec) => [spec.id, spec]));
    for (const id of this.#layers.keys())
      if (!wanted.has(id) && map.getLayer(id)) map.removeLayer(id);
    const kept = (from: Map<string, LayerSpec>, within: Map<string, LayerSpec>): string[] =>
      [...from.keys()].filter((id) => within.has(id));
    const isReordered = !sameItems(kept(this.#layers, wanted), kept(wanted, this.#layers));
    let above = CEILING;
    for (const spec of specs.toReversed()) {
      const before = this.#layers.get(spec.id);
      if (!before) map.addLayer(spec as AddLayerObject, above);
      // The engine refuses a layer that is invalid.
      if (!map.getLayer(spec.id)) continue;
      if (before && before !== spec) this.#edit(before, spec);
      if (before && isReordered) map.moveLayer(spec.id, above);
      above = spec.id;
    }
    this.#layers = wanted;
  }

  #edit(before: LayerSpec, after: LayerSpec): void {
    const differs = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);
    if (differs(before.filter, after.filter))
      this.#map.setFilter(after.id, after.filter as FilterSpecification, { validate: false });
    for (const group of ['paint', 'layout'] as const) {
      for (const name of Object.keys({ ...before[group], ...after[group] })) {
        const value = after[group]?.[name] as never;
        if (!differs(before[group]?.[name], value)) continue;
        if (group === 'paint')
          this.#map.setPaintProperty(after.id, name as never, value, { validate: false });
        else this.#map.setLayoutProperty(after.id, name as never, value, { validate: false });
      }
    }
  }
}
