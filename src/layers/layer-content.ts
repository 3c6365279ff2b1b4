import type { Coverage } from '../crs/extent.js';
import { findProjection } from '../crs/registry.js';
import type { FeatureDefaults } from '../markup/feature.js';
import { isStyleElement } from '../markup/styles.js';
import { foreignSystem } from '../markup/surroundings.js';
import type { SceneItem } from '../scene/scene.js';
import { Content } from './content.js';
import type { LayerContext } from './context.js';
import { ExtentModel } from './extent-model.js';
import type { LinkModel } from './link-model.js';
import { combinedCoverage } from './visibility.js';

/** All that one layer holds, built for one projection: its features and tiles, and its extents with their links. */
export class LayerContent {
  readonly content: Content;
  extents: ExtentModel[] = [];
  #layer: LayerContext;
  #configured = -1;

  constructor(root: Element | ShadowRoot, layer: LayerContext) {
    this.#layer = layer;
    this.content = new Content(root, layer);
  }

  get links(): LinkModel[] {
    return this.extents.flatMap((extent) => extent.links);
  }

  /** Its own content, and that of the replies to its links. */
  get contents(): Content[] {
    return [this.content, ...this.links.flatMap((link) => link.content ?? [])];
  }

  get isBusy(): boolean {
    return this.content.isBusy || this.links.some((link) => link.isBusy);
  }

  get coverage(): Coverage {
    const parts = [...this.content.coverages(), ...this.extents.map((extent) => extent.coverage)];
    return combinedCoverage(parts, this.content.metas, this.#layer.map.view.projection);
  }

  /** False if it has parts and none of them is in view. */
  get isVisible(): boolean {
    const own = this.content.isVisible();
    return own === true || this.extents.some((extent) => !extent.isDisabled) || (own === undefined && !this.extents.length);
  }

  /** The projection it was made for, if that is one of the page's and not the map's. */
  get otherProjection(): string | undefined {
    const declared = this.content.metas.projection;
    // A bare EPSG code says what the numbers are in. It does not ask for a map of that kind.
    return declared && !/EPSG:/i.test(declared) && findProjection(declared) !== this.#layer.map.view.projection ? declared : undefined;
  }

  /** Takes in edits to the markup. */
  scan(): void {
    this.content.scan();
    if (this.#configured === this.content.revision) return;
    this.#configured = this.content.revision;
    const before = new Map(this.extents.map((extent) => [extent.element, extent]));
    this.extents = this.content.parts.filter((part) => part instanceof Element).map((element) => before.get(element) ?? new ExtentModel(element, this.#layer, this.content));
    for (const extent of before.values()) if (!this.extents.includes(extent)) extent.dispose();
    for (const extent of this.extents) extent.configure();
  }

  reconfigure(): void {
    this.#configured = -1;
  }

  /** Requests what the view needs. */
  update(isOn: boolean): void {
    this.content.updateTiles(isOn && this.#layer.map.isDisplayed);
    for (const extent of this.extents) extent.update(isOn);
  }

  read(deadline: number): void {
    this.content.read(this.featureDefaults, deadline);
    for (const link of this.links) link.read(deadline);
  }

  get featureDefaults(): FeatureDefaults {
    const { projection } = this.#layer.map.view;
    const { cs = 'gcrs', zoom, projection: declared } = this.content.metas;
    const foreign = foreignSystem(declared, projection, this.#layer.element.hasAttribute('reproject'));
    return { projection, foreign, cs, zoom: zoom?.value, minZoom: zoom?.min ?? 0, maxZoom: zoom?.max ?? projection.maxZoom };
  }

  /** In document order, whether enabled or not. */
  styleElements(): Element[] {
    return this.content.elements.flatMap((element) => (isStyleElement(element) ? [element] : (this.#extentOf(element)?.styleElements() ?? [])));
  }

  scene(): SceneItem[] {
    return this.content.scene(true, (element) => this.#extentOf(element)?.scene() ?? []);
  }

  #extentOf(element: Element): ExtentModel | undefined {
    return this.extents.find((extent) => extent.element === element);
  }

  dispose(): void {
    this.content.dispose();
    for (const extent of this.extents) extent.dispose();
  }
}
