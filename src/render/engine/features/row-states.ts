/**
 * Under a filter that moves, rows change colour and come and go far more often than tiles could be cut.
 * So the tiles hold every row, each part with an id of its own, and feature state says what has changed.
 */
import type { Map as MapLibreMap } from 'maplibre-gl';
import type { BatchData } from './batch-data.js';
import { TILE_LAYER, type TileProperties } from './tile-writer.js';

/** A part's id is its position in its batch plus this, which is past the ids of paint groups and labels. */
export const PART_IDS = 2_000_000;

export class RowStates {
  #map: MapLibreMap;
  #source: string;
  #shown: (TileProperties | undefined)[] = [];

  /** Takes what the tiles are about to be cut with. */
  constructor(map: MapLibreMap, source: string, data: BatchData) {
    this.#map = map;
    this.#source = source;
    data.eachPainted((position, properties) => (this.#shown[position] = properties));
  }

  update(data: BatchData): void {
    data.eachPainted((position, properties) => {
      const before = this.#shown[position] ?? {};
      if (properties === before) return;
      this.#shown[position] = properties;
      // The engine copies each value several times over, so it is told only of those that differ.
      const changes: TileProperties = {};
      for (const key in properties)
        if (properties[key] !== before[key]) changes[key] = properties[key];
      this.#map.setFeatureState(
        { source: this.#source, sourceLayer: TILE_LAYER, id: PART_IDS + position },
        changes,
      );
    });
  }
}
