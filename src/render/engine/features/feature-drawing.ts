import type { VectorTileSource } from 'maplibre-gl';
import { engineZoom } from '../../../crs/plane.js';
import type { Features } from '../../../scene/scene.js';
import { isShown } from '../../../data/row.js';
import { remember, sameItems } from '../../../support/lists.js';
import { assignBands } from './bands.js';
import { BatchData } from './batch-data.js';
import { uniqueId, type Drawing, type DrawingContext } from '../drawing.js';
import { byGroup, featureLayers, type PaintGroup, type Values } from './feature-layers.js';
import { labelLayers } from './labels.js';
import type { LayerSpec } from '../layer-stack.js';
import { addLiveSource } from '../patches/live-source.js';
import { MarkerLayer } from '../markers/marker-layer.js';
import { shareState } from '../patches/shared-state.js';
import { hidesRectangles } from './simplify.js';
import { marginFor } from './tile-cutter.js';
import { TILE_LAYER } from './tile-writer.js';

/** One batch of features: a source of vector tiles, a few layers that style it by entry, and its markers. */
export class FeatureDrawing implements Drawing<Features> {
  #context: DrawingContext;
  #source = uniqueId();
  #version: unknown[] = [];
  #data!: BatchData;
  #dataVersion: unknown[] = [];
  #layers: LayerSpec[] = [];
  /** By band. */
  #markers = new Map<number, MarkerLayer>();
  /** Missing until there is a source, which markers alone do not need. */
  #releaseLoader?: () => void;
  /** The values that the tiles were made with, and those that feature state has put over them since. */
  #tables = new Map<string, { expression: unknown; shown: Values }>();

  constructor(context: DrawingContext) {
    this.#context = context;
  }

  update(item: Features): LayerSpec[] {
    const { map, view, plane } = this.#context;
    const { batch, palette } = item;
    const version = [batch.revision, palette.revision, view.zoom, item.stacksExactly];
    if (sameItems(version, this.#version)) return this.#layers;
    this.#version = version;

    const bands = assignBands(item, view);
    const fields = batch.looks.map((look) => palette.paintOf(look).label?.field);
    const hasLabels = fields.some(Boolean);
    const marginPx = marginFor(
      batch.looks.reduce(
        (most, look) => Math.max(most, look.kind === 'marker' ? 0 : palette.paintOf(look).widthPx),
        0,
      ),
    );
    const simplifiable = item.stacksExactly
      ? []
      : batch.looks.filter(
          (look) => look.kind === 'area' && hidesRectangles(palette.paintOf(look)),
        );
    const dataVersion = [
      batch.revision,
      marginPx,
      ...simplifiable,
      ...(hasLabels ? fields : []),
      'bands',
      ...bands,
    ];
    if (!sameItems(dataVersion, this.#dataVersion))
      this.#setData(new BatchData(item, { bands, hasLabels, marginPx, simplifiable }));
    this.#dataVersion = dataVersion;

    const data = this.#data;
    const groups = new Map<number, PaintGroup>();
    const looks = bands.length
      ? batch.rows.flatMap(({ parts }) => parts.map(({ look }) => look))
      : batch.looks;
    looks.forEach((look, index) => {
      const band = bands[index] ?? 0;
      const id = data.idOf(look, band);
      remember(groups, id, () => ({ id, look, band, paint: palette.paintOf(look) }));
    });
    const zoom = engineZoom(plane, view.projection.resolution(view.zoom));
    const shown = [...groups.values()].filter(({ look, paint }) => isShown(look, paint, view.zoom));
    this.#layers = featureLayers(shown, {
      source: this.#source,
      groupCount: groups.size + Number(hasLabels),
      dashScale: 2 ** (zoom - Math.max(0, Math.floor(zoom))),
      restylable: item.stacksExactly
        ? undefined
        : (layerId, property, values) => this.#restyle(layerId, property, values),
      markers: (band, own) => {
        const layer = remember(this.#markers, band, () => new MarkerLayer(this.#context));
        layer.set(data.markers, new Map(own.map(({ id, paint }) => [id, paint])));
        return layer;
      },
    }).concat(labelLayers(shown, this.#source));
    if (!this.#releaseLoader && this.#layers.some(({ type }) => type !== 'custom')) {
      this.#releaseLoader = addLiveSource(map, this.#source, (...request) =>
        this.#data.cut(this.#context, ...request),
      );
      shareState(map.getSource<VectorTileSource>(this.#source)!);
    }
    return this.#layers;
  }

  #setData(data: BatchData): void {
    const { map } = this.#context;
    this.#data = data;
    if (this.#releaseLoader) map.refreshTiles(this.#source);
    if (this.#tables.size)
      map.removeFeatureState({ source: this.#source, sourceLayer: TILE_LAYER });
    this.#tables.clear();
  }

  /** Changing a data-driven expression makes the engine lay the tiles out again. Feature state recolours the tiles it has. */
  #restyle(layerId: string, property: string, values: Values): unknown {
    const key = `${layerId} ${property}`;
    const table = this.#tables.get(key);
    if (!table) {
      // Entries that agree now may differ after the next rule, so only a lone one gets a constant.
      if (values.size === 1) return byGroup(values);
      const expression = ['coalesce', ['feature-state', property], byGroup(values)];
      return remember(this.#tables, key, () => ({ expression, shown: values })).expression;
    }
    for (const [id, value] of values) {
      if (table.shown.get(id) !== value)
        this.#context.map.setFeatureState(
          { source: this.#source, sourceLayer: TILE_LAYER, id },
          { [property]: value },
        );
      table.shown.set(id, value);
    }
    return table.expression;
  }

  isLoading(): boolean {
    return this.#releaseLoader !== undefined && !this.#context.map.isSourceLoaded(this.#source);
  }

  release(): void {
    this.#releaseLoader?.();
  }

  dispose(): void {
    this.release();
    if (this.#releaseLoader) this.#context.map.removeSource(this.#source);
  }
}
