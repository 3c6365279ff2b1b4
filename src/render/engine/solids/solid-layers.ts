/** The layers for those parts of a batch that stand above the ground. */
import { isClosed } from '../../../data/row.js';
import { toEngine } from '../../../crs/plane.js';
import type { Features } from '../../../scene/scene.js';
import { EARTH_RADIUS, RADIANS } from '../../../view/camera.js';
import type { DrawingContext, FeatureLayer } from '../drawing.js';
import type { PaintGroup } from '../features/paint-groups.js';
import { TILE_LAYER } from '../features/tile-writer.js';
import type { LayerSpec } from '../layer-stack.js';
import { LineLayer } from './line-layer.js';

export class SolidLayers {
  #context: DrawingContext;
  #source: string;
  #lifetime = new AbortController();
  #extrusions: LayerSpec[] = [];
  #lines?: LineLayer;
  #models?: FeatureLayer;

  constructor(context: DrawingContext, source: string) {
    [this.#context, this.#source] = [context, source];
    const { map, view } = context;
    const rescale = (): void => {
      for (const { id } of this.#extrusions.filter((layer) => map.getLayer(layer.id)))
        for (const [name, value] of Object.entries(this.#heights))
          map.setPaintProperty(id, name as never, value as never);
    };
    view.on('moveend', rescale, this.#lifetime.signal);
  }

  /** Off Mercator, the engine's metre is not a real one, and how far it is out depends on the centre. */
  get #heights(): Record<string, unknown> {
    const { view, plane } = this.#context;
    const latitude = toEngine(plane, ...view.center)[1] * RADIANS;
    const engineUnits = (plane[2] - plane[0]) / (2 * Math.PI * EARTH_RADIUS * Math.cos(latitude));
    // Each change lays the tiles out again, so it goes in steps of one per cent.
    const scale = view.projection.wraps
      ? 1
      : 1.01 ** Math.round(Math.log(view.camera.unitsPerMetre / engineUnits) / Math.log(1.01));
    const read = (name: string): unknown => ['*', ['number', ['get', name], 0], scale];
    return { 'fill-extrusion-base': read('base'), 'fill-extrusion-height': read('height') };
  }

  /** @param groups Those of raised areas and lines that are shown. */
  update(item: Features, groups: PaintGroup[]): LayerSpec[] {
    const areas = groups.filter(({ look, paint }) => isClosed(look.kind) && paint.fill[3] > 0);
    // The engine has one opacity for a whole layer.
    const opacityOf = ({ paint }: PaintGroup): number => Math.round(paint.fill[3] * 20) / 20;
    this.#extrusions = [...new Set(areas.map(opacityOf))]
      .sort()
      .reverse()
      .map((opacity) => ({
        id: `${this.#source}-solid-${opacity}`,
        type: 'fill-extrusion',
        ...{ source: this.#source, 'source-layer': TILE_LAYER },
        filter: [
          'match',
          ['id'],
          areas.filter((group) => opacityOf(group) === opacity).map(({ id }) => id),
          true,
          false,
        ],
        paint: {
          ...this.#heights,
          'fill-extrusion-color': ['to-color', ['get', 'fill'], '#000'],
          'fill-extrusion-opacity': opacity,
        },
      }));
    const Models = item.solids!.hasModels ? this.#context.models.get() : undefined;
    const own = [
      Models && (this.#models ??= new Models(this.#context)),
      groups.some(({ look }) => look.kind === 'line')
        ? (this.#lines ??= new LineLayer(this.#context))
        : undefined,
    ].filter((layer) => layer !== undefined);
    for (const layer of own) layer.set(item);
    return [...this.#extrusions, ...own];
  }

  dispose(): void {
    this.#lifetime.abort();
  }
}
