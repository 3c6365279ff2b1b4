import { engineZoom } from '../../../crs/plane.js';
import type { Paint } from '../../../scene/paint.js';
import { rowsVersion, type Features } from '../../../scene/scene.js';
import { isLookShown } from '../../../scene/shown.js';
import { remember, sameItems } from '../../../support/lists.js';
import { uniqueId, type Drawing, type DrawingContext } from '../drawing.js';
import type { LayerSpec } from '../layer-stack.js';
import { MarkerLayer } from '../markers/marker-layer.js';
import { SolidLayers } from '../solids/solid-layers.js';
import { BatchData, type Cutting } from './batch-data.js';
import { BatchSource } from './batch-source.js';
import { featureLayers } from './feature-layers.js';
import { labelLayers } from './labels.js';
import { groupParts, type PaintGroup } from './paint-groups.js';
import { hidesRectangles } from './simplify.js';
import { marginFor } from './tile-cutter.js';

/** All that the tiles and the list of markers depend on. Any other change is only one of paint. */
function dataVersionOf(item: Features, cutting: Cutting): unknown[] {
  const { groups, idsByPart, grid, simplifiable } = cutting;
  // A row's own colour is written into the tile with its look's opacity already applied.
  const baked = groups.map(
    ({ paint: { fromRow, fill, stroke, widthPx, label, height, base } }) =>
      `${label?.field} ${height} ${base} ${(fromRow ?? item.solids) && [fromRow, fill, stroke, widthPx > 0].join()}`,
  );
  return [
    ...(cutting.isLive
      ? [item.batch, item.batch.revision, item.palette, item.palette.revision]
      : rowsVersion(item)),
    grid.marginPx,
    grid.period,
    idsByPart?.join(),
    ...baked,
    ...simplifiable,
  ];
}

/** One batch of features: a source of vector tiles, a few layers that style it, and its markers. */
export class FeatureDrawing implements Drawing<Features> {
  #context: DrawingContext;
  #name = uniqueId();
  #version: unknown[] = [];
  #data!: BatchData;
  #dataVersion: unknown[] = [];
  #layers: LayerSpec[] = [];
  /** By band. */
  #markers = new Map<number, MarkerLayer>();
  #source: BatchSource;
  #solids?: SolidLayers;

  constructor(context: DrawingContext) {
    this.#context = context;
    this.#source = new BatchSource(context.map, this.#name);
  }

  update(item: Features): LayerSpec[] {
    const { zoom, period } = this.#context.view.camera;
    const models = item.solids?.hasModels ? this.#context.models.get() : undefined;
    const version = [
      item.palette.revision,
      zoom,
      period,
      models,
      item.stacksExactly,
      ...rowsVersion(item),
    ];
    if (sameItems(version, this.#version)) return this.#layers;
    this.#version = version;

    const cutting = this.#cuttingFor(item);
    const dataVersion = dataVersionOf(item, cutting);
    if (!sameItems(dataVersion, this.#dataVersion)) {
      this.#data = new BatchData(item, cutting);
      this.#source.setData(this.#data, cutting.isLive);
    } else if (cutting.isLive) {
      this.#data.follow(item);
      this.#source.updateStates();
    }
    this.#dataVersion = dataVersion;

    this.#layers = this.#layersFor(item, cutting);
    // Markers alone need no source.
    if (this.#layers.some(({ type }) => type !== 'custom')) this.#source.add();
    return this.#layers;
  }

  #cuttingFor(item: Features): Cutting {
    const { plane, view } = this.#context;
    const hasExtras = ({ label, pattern, dashPx }: Paint): unknown =>
      label ?? pattern ?? dashPx.length;
    // Feature state cannot move a label, a pattern or dashes.
    const isLive =
      Boolean(item.theme?.isLive) &&
      !item.solids &&
      !item.batch.looks.some((look) => hasExtras(item.palette.paintOf(look)));
    const grouping = groupParts(
      (item.theme ?? item.solids) ? { ...item, stacksExactly: false } : item,
      view.camera,
    );
    const { groups } = grouping;
    const widestPx = groups.reduce(
      (most, { look, paint }) => (look.kind === 'marker' ? most : Math.max(most, paint.widthPx)),
      0,
    );
    const isSimplifiable = ({ look, paint }: PaintGroup): boolean =>
      !item.stacksExactly && !item.solids && look.kind === 'area' && hidesRectangles(paint);
    return {
      ...grouping,
      isLive,
      grid: { plane, period: view.camera.period, marginPx: marginFor(widestPx) },
      hasLabels: groups.some(({ paint }) => paint.label),
      simplifiable: groups.filter(isSimplifiable).map(({ look }) => look),
    };
  }

  #layersFor(item: Features, { groups, hasLabels, isLive }: Cutting): LayerSpec[] {
    const { map, plane, view } = this.#context;
    const zoom = engineZoom(plane, view.projection.resolution(view.zoom));
    const shown = groups.filter(({ look }) => isLookShown(item, look, view.camera.zoom));
    // State is by group, and so would override the values that rows have of their own.
    const usesState = !isLive && !item.stacksExactly && !groups.some(({ paint }) => paint.fromRow);
    const isRaised = ({ look, paint }: PaintGroup): boolean =>
      look.kind !== 'marker' && Boolean(item.solids?.isRaised({ look }, paint));
    const layers = featureLayers(
      shown.filter((group) => !isRaised(group)),
      {
        source: this.#name,
        isLive,
        imageOf: ({ key, picture, density }) => {
          const name = `mapml-pattern ${key}`;
          const pixels =
            picture instanceof HTMLCanvasElement &&
            picture.getContext('2d')!.getImageData(0, 0, picture.width, picture.height);
          if (!map.hasImage(name))
            map.addImage(name, pixels || (picture as HTMLImageElement), { pixelRatio: density });
          return name;
        },
        groupCount: groups.length + Number(hasLabels),
        dashScale: 2 ** (zoom - Math.max(0, Math.floor(zoom))),
        restylable: usesState ? (...parameters) => this.#source.restyle(...parameters) : undefined,
        markers: (band, own) => {
          const layer = remember(this.#markers, band, () => new MarkerLayer(this.#context));
          layer.set(
            this.#data,
            new Map(own.map(({ id, paint }) => [id, paint])),
            rowsVersion(item),
          );
          return layer;
        },
      },
    );
    if (item.solids) this.#solids ??= new SolidLayers(this.#context, this.#name);
    const solids = item.solids ? this.#solids!.update(item, shown.filter(isRaised)) : [];
    const markers = layers.filter((layer) => item.solids && layer instanceof MarkerLayer);
    const flat = layers.filter((layer) => !markers.includes(layer));
    return [...flat, ...solids, ...markers, ...labelLayers(shown, this.#name)];
  }

  isLoading(): boolean {
    return this.#source.isLoading;
  }

  release(): void {
    this.#solids?.dispose();
    this.#source.release();
  }

  dispose(): void {
    this.#solids?.dispose();
    this.#source.remove();
  }
}
