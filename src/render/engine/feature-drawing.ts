import { engineZoom } from '../../crs/plane.js';
import type { Features } from '../../scene/scene.js';
import { isShown, type Look, type Shape } from '../../scene/shape.js';
import { remember, sameItems } from '../../support/lists.js';
import { assignBands } from './bands.js';
import { uniqueId, type Drawing, type DrawingContext } from './drawing.js';
import { byEntry, featureLayers, type Entry, type Values } from './feature-layers.js';
import { LABEL_IDS, labelLayers, labelOf, type Label } from './labels.js';
import type { LayerSpec } from './layer-stack.js';
import { addLiveSource } from './live-source.js';
import { TILE_LAYER, TileCutter } from './tile-cutter.js';

/** One batch of features: a source of vector tiles, and a few layers that style it by entry. */
export class FeatureDrawing implements Drawing<Features> {
  #context: DrawingContext;
  #source = uniqueId();
  #version: unknown[] = [];
  #dataVersion: unknown[] = [];
  #layers: LayerSpec[] = [];
  #cut!: (zoom: number, column: number, row: number) => ArrayBuffer;
  #releaseLoader?: () => void;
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
    const { map, plane, view } = this.#context;
    const { shapes, lifted, box } = batch;
    const { wraps } = view.projection;
    // Placing a label is costly, so it waits for a tile that needs it, and is done once.
    const labels = new Map<Shape, Label | null>();
    this.#cut = (zoom, column, row) => {
      const tile = new TileCutter(plane, wraps, box, zoom, column, row);
      let first = 0;
      for (const shape of shapes) {
        const { parts } = shape;
        if (tile.reaches(shape.box)) {
          const label = hasLabels && remember(labels, shape, () => labelOf(shape, palette));
          const labelledId = label && parts[label.part] && idOf(parts[label.part].look, bands[first + label.part] ?? 0);
          if (labelledId) tile.add(LABEL_IDS + labelledId, 'marker', [label.point], shape.box, label.properties);
          for (let index = 0; index < parts.length && shape !== lifted; index++) {
            const { look, paths } = parts[index];
            const id = idOf(look, bands[first + index] ?? 0);
            if (id) tile.add(id, look.kind, paths, shape.box);
          }
        }
        first += parts.length;
      }
      return tile.finish();
    };
    if (this.#releaseLoader) map.refreshTiles(this.#source);
    else this.#releaseLoader = addLiveSource(map, this.#source, async (zoom, column, row) => this.#cut(zoom, column, row));
    if (this.#tables.size) map.removeFeatureState({ source: this.#source, sourceLayer: TILE_LAYER });
    this.#tables.clear();
  }

  /** Changing a data-driven expression makes the engine tile the data again. Feature state recolours the tiles it has. */
  #restyle(layerId: string, property: string, values: Values): unknown {
    const key = `${layerId} ${property}`;
    const table = this.#tables.get(key);
    if (!table) {
      // Entries that agree now may differ after the next rule, so only a lone one gets a constant.
      if (values.size === 1) return byEntry(values);
      const expression = ['coalesce', ['feature-state', property], byEntry(values)];
      return remember(this.#tables, key, () => ({ expression, shown: values })).expression;
    }
    for (const [id, value] of values) {
      if (table.shown.get(id) !== value) this.#context.map.setFeatureState({ source: this.#source, sourceLayer: TILE_LAYER, id }, { [property]: value });
      table.shown.set(id, value);
    }
    return table.expression;
  }

  isLoading(): boolean {
    const { map } = this.#context;
    return map.getSource(this.#source) !== undefined && !map.isSourceLoaded(this.#source);
  }

  release(): void {
    this.#releaseLoader?.();
  }

  dispose(): void {
    this.release();
    this.#context.map.removeSource(this.#source);
  }
}
