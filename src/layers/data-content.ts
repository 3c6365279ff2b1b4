import type { FeatureData } from '../formats/feature-data.js';
import { readFeatureGeometry, type JsonFeature } from '../formats/geojson-reader.js';
import { GeometryError } from '../markup/coordinates.js';
import type { FeatureDefaults } from '../markup/feature.js';
import { Looks, type Mentions } from '../markup/looks.js';
import { PartBuilder } from '../markup/parts.js';
import { FeatureStore } from '../scene/batches.js';
import type { Batch, Part } from '../scene/shape.js';
import { warn } from '../support/warnings.js';
import type { LayerContext } from './context.js';

/** The features of a data file. They have no elements. */
export class DataContent {
  batches: Batch[] = [];
  #layer: LayerContext;
  #store = new FeatureStore<JsonFeature>();
  #data?: FeatureData;
  #reading?: { key: string; mentions: Mentions; looks: Looks };
  /** Where in the file the last problem was, so that finding the place of each of many stays linear. */
  #lastProblem = 0;

  constructor(layer: LayerContext) {
    this.#layer = layer;
  }

  get isReading(): boolean {
    return this.#store.isBusy;
  }

  read(data: FeatureData | undefined, defaults: FeatureDefaults, deadline: number): void {
    if (data !== this.#data)
      [this.batches = []] = this.#store.setRuns(data ? [data.features] : [], 0);
    this.#data = data;
    if (!data) return;
    const { mentions } = this.#layer.map.cascade;
    const key = `${defaults.minZoom} ${defaults.maxZoom}`;
    if (key !== this.#reading?.key || mentions !== this.#reading.mentions) {
      this.#reading = { key, mentions, looks: new Looks(mentions) };
      this.#store.invalidateAll();
    }
    const { looks } = this.#reading;
    this.#store.read(
      () =>
        ({ source }) =>
          this.#partsOf(source, data, defaults, looks),
      deadline,
    );
  }

  #partsOf(
    feature: JsonFeature,
    data: FeatureData,
    { projection, minZoom, maxZoom }: FeatureDefaults,
    looks: Looks,
  ): Part[] {
    const build = (place: string): Part[] => {
      const geometry = readFeatureGeometry(feature, place, data.geography);
      const builder = new PartBuilder(looks, { projection, system: 'gcrs', zoom: 0 });
      if (geometry) builder.add(geometry, looks.ofFeature(feature));
      return builder.finish(looks.group(feature, 'button'), minZoom, maxZoom);
    };
    try {
      return build('');
    } catch (error) {
      if (!(error instanceof GeometryError)) throw error;
      const next = data.features.indexOf(feature, this.#lastProblem);
      this.#lastProblem = next < 0 ? data.features.indexOf(feature) : next;
      warn(
        this.#layer.element,
        `${data.placeOf(this.#lastProblem) || 'its feature'} is not drawn: ${error.message}`,
      );
      return [];
    }
  }
}
