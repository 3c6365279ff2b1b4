import { propertiesOf } from '../../markup/features/feature-text.js';
import { featureItems } from '../../data/table.js';
import type { NativeStyle, Palette, SceneItem } from '../../scene/scene.js';
import type { Batch, FeatureSource } from '../../data/row.js';
import { jsonStyleLayers } from '../../sources/json-style.js';
import { remember, sameItems } from '../../support/lists.js';
import { toNumber } from '../../support/numbers.js';
import { messageOf, warn } from '../../support/warnings.js';
import type { Clusters } from '../../data/clusters.js';
import type { LayerContext } from '../context.js';

/** The size of the place that can be clicked round a point that JSON layers draw. */
const TARGET_PX = 18;

/** An element's properties are all text, and expressions need numbers. */
function typedProperties(source: FeatureSource): Record<string, unknown> {
  const properties = propertiesOf(source);
  if (!(source instanceof Element))
    return source.cluster ? { point_count: source.cluster.count } : properties;
  return Object.fromEntries(
    Object.entries(properties).map(([key, value]) => [
      key,
      /^0\d/.test(value as string) ? value : (toNumber(value as string) ?? value),
    ]),
  );
}

/** Turns a layer's runs of features into scene items, clustering them or giving them to JSON styles if the layer asks. */
export class Cartography {
  isBusy = false;
  #layer: LayerContext;
  #targetPalette: Palette;
  #library?: typeof import('../../data/clusters.js') | null;
  #clusters = new WeakMap<Batch, Clusters>();
  #natives = new WeakMap<Batch, { key: object; inputs: unknown[]; style: NativeStyle }>();

  constructor(layer: LayerContext) {
    this.#layer = layer;
    const { palette } = layer;
    this.#targetPalette = Object.assign(Object.create(palette) as Palette, {
      paintOf: (look) => ({ ...palette.paintOf(look), marker: 'circle', markerSizePx: TARGET_PX }),
    } satisfies Partial<Palette>);
  }

  /** @param jsonStyles The layer's enabled JSON `map-style` elements. */
  items(run: Batch[], jsonStyles: Element[], isInteractive: boolean): SceneItem[] {
    const { element, palette } = this.#layer;
    const batches = element.hasAttribute('cluster') && run.length ? this.#clustered(run) : run;
    const owner = isInteractive ? element : undefined;
    if (!jsonStyles.length || !batches.length || !isInteractive)
      return featureItems(batches, palette, owner);
    const native = remember(this.#natives, run[0], () => ({
      key: {},
      inputs: [],
      style: { sources: {}, layers: [] },
    }));
    const inputs = jsonStyles.map((style) => style.textContent);
    if (!sameItems(inputs, native.inputs)) {
      const layers = jsonStyles.flatMap((style, index) =>
        jsonStyleLayers(style).map((layer) =>
          index ? { ...layer, id: `${String(layer.id)} (${index + 1})` } : layer,
        ),
      );
      Object.assign(native, { inputs, style: { sources: { data: {} }, layers } });
    }
    return [
      {
        kind: 'native',
        key: native.key,
        style: native.style,
        data: { batches, propertiesOf: typedProperties },
        onError: (message) => warn(jsonStyles[0], message),
      },
      ...featureItems(batches, this.#targetPalette, owner).map((item) => ({
        ...item,
        isInvisible: true,
      })),
    ];
  }

  #clustered(run: Batch[]): Batch[] {
    const { element, map } = this.#layer;
    if (this.#library === undefined && !this.isBusy) {
      this.isBusy = true;
      void import('../../data/clusters.js')
        .catch(
          (error: unknown) => (
            warn(element, `its points are not clustered: ${messageOf(error)}`),
            null
          ),
        )
        .then((library) => {
          this.#library = library;
          this.isBusy = false;
          map.changed();
        });
    }
    if (this.#library === null) return run;
    const library = this.#library;
    return library && run.every(({ revision }) => revision)
      ? remember(this.#clusters, run[0], () => new library.Clusters()).group(run, map.view)
      : [];
  }
}
