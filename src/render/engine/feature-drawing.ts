import type { Feature } from 'geojson';
import type { GeoJSONSource } from 'maplibre-gl';
import { engineZoom } from '../../crs/plane.js';
import type { Features } from '../../scene/scene.js';
import { isShown, type Look } from '../../scene/shape.js';
import { remember, sameItems } from '../../support/lists.js';
import { assignBands } from './bands.js';
import { uniqueId, type Drawing, type DrawingContext } from './drawing.js';
import { engineGeometry, lazyCollection, sourceSpec } from './engine-data.js';
import { byEntry, featureLayers, type Entry, type Values } from './feature-layers.js';
import { labelFeature, labelLayers } from './labels.js';
import type { LayerSpec } from './layer-stack.js';

/** One batch of features: a GeoJSON source, and a few layers that style it by entry. */
export class FeatureDrawing implements Drawing<Features> {
  #context: DrawingContext;
  #source = uniqueId();
  #version: unknown[] = [];
  #dataVersion: unknown[] = [];
  #layers: LayerSpec[] = [];
  /** The values that the tiles were made with, and those that feature state has put over them since. */
  #tables = new Map<string, { expression: unknown; shown: Values }>();

  constructor(context: DrawingContext) {
    this.#context = context;
  }

  update(item: Features): LayerSpec[] {
    const { view, plane, markers } = this.#context;
    const { batch, palette } = item;
    const version = [batch.revision, palette.revision, view.zoom, item.stacksExactly];
    if (sameItems(version, this.#version)) return this.#layers;
    this.#version = version;

    const bands = assignBands(item, view);
    const indexes = new Map(batch.looks.map((look, index) => [look, index]));
    const idOf = (look: Look, band: number): number => 1 + band * indexes.size + (indexes.get(look) ?? NaN);
    const fields = batch.looks.map((look) => palette.paintOf(look).label?.field);
    const hasLabels = fields.some(Boolean);
    const dataVersion = [batch.revision, ...(hasLabels ? fields : []), 'bands', ...bands];
    if (!sameItems(dataVersion, this.#dataVersion)) this.#setData(item, bands, idOf, hasLabels);
    this.#dataVersion = dataVersion;

    const entries = new Map<number, Entry>();
    const looks = bands.length ? batch.shapes.flatMap(({ parts }) => parts.map(({ look }) => look)) : batch.looks;
    looks.forEach((look, index) => {
      const band = bands[index] ?? 0;
      remember(entries, idOf(look, band), () => ({ id: idOf(look, band), look, band, paint: palette.paintOf(look) }));
    });
    const zoom = engineZoom(plane, view.projection.resolution(view.zoom));
    const shown = [...entries.values()].filter(({ look, paint }) => isShown(look, paint, view.zoom));
    this.#layers = featureLayers(shown, {
      source: this.#source,
      entryCount: entries.size + Number(hasLabels),
      dashScale: 2 ** (zoom - Math.max(0, Math.floor(zoom))),
      markers,
      restylable: (layerId, property, values) => (item.stacksExactly ? byEntry(values) : this.#restyle(layerId, property, values)),
    }).concat(labelLayers(shown, this.#source));
    return this.#layers;
  }

  #setData({ batch, palette }: Features, bands: number[], idOf: (look: Look, band: number) => number, hasLabels: boolean): void {
    const { map } = this.#context;
    const { shapes, lifted } = batch;
    const data = lazyCollection(() => {
      const features: Feature[] = [];
      let index = 0;
      for (const shape of shapes) {
        const label = hasLabels && labelFeature(shape, palette, (part) => idOf(part.look, bands[index + shape.parts.indexOf(part)] ?? 0), this.#context);
        if (label) features.push(label);
        for (const part of shape.parts) {
          const id = idOf(part.look, bands[index++] ?? 0);
          const geometry = id && shape !== lifted && engineGeometry(shape, part, this.#context);
          if (geometry) features.push({ type: 'Feature', id, geometry, properties: null });
        }
      }
      return features;
    });
    const source = map.getSource<GeoJSONSource>(this.#source);
    if (source) void source.setData(data);
    else map.addSource(this.#source, sourceSpec(this.#context, data));
    if (this.#tables.size) map.removeFeatureState({ source: this.#source });
    this.#tables.clear();
  }

  /** Changing a data-driven expression makes the engine tile the data again. Feature state recolours the tiles it has. */
  #restyle(layerId: string, property: string, values: Values): unknown {
    const key = `${layerId} ${property}`;
    const table = this.#tables.get(key);
    if (!table) {
      const choice = byEntry(values);
      if (!Array.isArray(choice)) return choice;
      const expression = ['coalesce', ['feature-state', property], choice];
      return remember(this.#tables, key, () => ({ expression, shown: values })).expression;
    }
    for (const [id, value] of values) {
      if (table.shown.get(id) !== value) this.#context.map.setFeatureState({ source: this.#source, id }, { [property]: value });
      table.shown.set(id, value);
    }
    return table.expression;
  }

  isLoading(): boolean {
    const { map } = this.#context;
    return map.getSource(this.#source) !== undefined && !map.isSourceLoaded(this.#source);
  }

  dispose(): void {
    this.#context.map.removeSource(this.#source);
  }
}
