import type { Map as MapLibreMap, VectorTileSource } from 'maplibre-gl';
import { addLiveSource } from '../patches/live-source.js';
import { shareState } from '../patches/shared-state.js';
import type { BatchData } from './batch-data.js';
import { byGroup, type Values } from './feature-layers.js';
import { RowStates } from './row-states.js';
import { TILE_LAYER } from './tile-writer.js';

/** A batch's source in the engine: the tiles that it asks us for, and the state that recolours them. */
export class BatchSource {
  #map: MapLibreMap;
  #id: string;
  #data!: BatchData;
  #states?: RowStates;
  /** Missing until the source has been added. */
  #releaseLoader?: () => void;
  /** The values that the tiles were made with, and those that state has put over them since. */
  #tables = new Map<string, { expression: unknown; shown: Values }>();

  constructor(map: MapLibreMap, id: string) {
    this.#map = map;
    this.#id = id;
  }

  get isLoading(): boolean {
    return this.#releaseLoader !== undefined && !this.#map.isSourceLoaded(this.#id);
  }

  add(): void {
    if (this.#releaseLoader) return;
    this.#releaseLoader = addLiveSource(
      this.#map,
      this.#id,
      (zoom, column, row, signal) => this.#data.cut([zoom, column, row], signal),
      (...address) => this.#data.reaches(address),
    );
    shareState(this.#map.getSource<VectorTileSource>(this.#id)!);
  }

  /** Shows what has changed in a live batch since its tiles were cut. */
  updateStates(): void {
    if (this.#releaseLoader) this.#states?.update(this.#data);
  }

  setData(data: BatchData, isLive: boolean): void {
    this.#data = data;
    if (this.#releaseLoader) this.#map.refreshTiles(this.#id);
    if (this.#tables.size || (this.#states && this.#releaseLoader))
      this.#map.removeFeatureState({ source: this.#id, sourceLayer: TILE_LAYER });
    this.#tables.clear();
    this.#states = isLive ? new RowStates(this.#map, this.#id, data) : undefined;
  }

  /**
   * The expression for a paint property. It stays the same when the values change, since a new one
   * would make the engine lay the tiles out again. Feature state recolours the tiles that it has.
   */
  restyle(layerId: string, property: string, values: Values): unknown {
    const key = `${layerId} ${property}`;
    const table = this.#tables.get(key);
    if (!table) {
      // Groups that agree now may differ after the next rule, so only a lone one gets a constant.
      if (values.size === 1) return byGroup(values);
      const expression = ['coalesce', ['feature-state', property], byGroup(values)];
      this.#tables.set(key, { expression, shown: values });
      return expression;
    }
    for (const [id, value] of values) {
      const feature = { source: this.#id, sourceLayer: TILE_LAYER, id };
      if (table.shown.get(id) !== value) this.#map.setFeatureState(feature, { [property]: value });
      table.shown.set(id, value);
    }
    return table.expression;
  }

  /** Lets go of the data, for when the whole engine goes. */
  release(): void {
    this.#releaseLoader?.();
  }

  remove(): void {
    this.release();
    if (this.#releaseLoader) this.#map.removeSource(this.#id);
  }
}
