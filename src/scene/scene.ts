/** What is to be drawn, bottom first, as plain data. The layers produce it and the stage draws it. */
import type { Box } from '../geometry/box.js';
import type { Camera } from './outline.js';
import type { Batch, FeatureSource, Look, Paint } from '../data/row.js';

export type SceneItem = Group | Pane | EngineItem;

/** The items that need WebGL. */
export type EngineItem = Features | NativeLayers | WarpedTiles;

interface Item {
  /** The same object from one scene to the next. */
  key: object;
}

/** Items that fade as one. */
export interface Group extends Item {
  kind: 'group';
  opacity: number;
  items: SceneItem[];
}

/** An element fixed to the ground: a tile, a viewport image, or something a script drew. */
export interface Picture {
  element: HTMLElement;
  box: Box;
  /** The size that the element is laid out at before it is scaled. */
  widthPx: number;
  heightPx: number;
}

export interface Pane extends Item {
  kind: 'pane';
  pictures: Picture[];
}

/** Answers for a layer how its features are styled. */
export interface Palette {
  /** Changes whenever an answer may have. */
  readonly revision: number;
  paintOf: (look: Look) => Paint;
  labelOf: (source: FeatureSource, field: string) => string;
  /** Makes this layer's rules win ties for whatever is shown next. */
  prefer: () => void;
}

export interface Features extends Item {
  kind: 'features';
  batch: Batch;
  palette: Palette;
  /** Whether the batch is a whole run, small enough to be stacked feature by feature. */
  stacksExactly: boolean;
  /** The layer that visitors are dealing with when they use these features. Missing if they cannot be used. */
  layer?: Element;
  /** Set when something else draws these features, and they are here only to be used. */
  isInvisible?: boolean;
}

export type TileLoader = (
  zoom: number,
  column: number,
  row: number,
  signal: AbortSignal,
) => Promise<ArrayBuffer | undefined>;

/** A MapLibre source, whose tiles may come from us rather than from a URL. */
export type NativeSource = Record<string, unknown> & { loadTile?: TileLoader };

/** MapLibre style layers with their sources. Ids need only be unique within the item. */
export interface NativeStyle {
  sources: Record<string, NativeSource>;
  layers: Record<string, unknown>[];
  glyphs?: string;
  sprite?: string | { id: string; url: string }[];
}

export interface NativeLayers extends Item {
  kind: 'native';
  /** Replaced, never edited. */
  style: NativeStyle;
  /** The features of the source named `data`, if they are ours. */
  data?: { batches: Batch[]; propertiesOf: (source: FeatureSource) => Record<string, unknown> };
  onError: (message: string) => void;
}

/** Image tiles of another projection, to be bent into the map's. */
export interface WarpedTiles extends Item {
  kind: 'warped';
  /** The ground that the meshes' pixels measure. */
  camera: Camera;
  /** A mesh is triangles of x, y, u, v. */
  tiles: { image: HTMLImageElement; mesh: Float32Array }[];
}

export function group(key: object, opacity: number, items: SceneItem[]): Group {
  return { kind: 'group', key, opacity, items };
}

/** Every batch of features in a scene, bottom first, with the opacity it is shown at. */
export function featuresIn(items: SceneItem[], opacity = 1): (Features & { opacity: number })[] {
  return items.flatMap((item) => {
    if (item.kind === 'group') return featuresIn(item.items, opacity * item.opacity);
    return item.kind === 'features' ? [{ ...item, opacity }] : [];
  });
}

/** The scene less the features that are in it only to be used. */
export function withoutInvisible(items: SceneItem[]): SceneItem[] {
  return items
    .filter((item) => item.kind !== 'features' || !item.isInvisible)
    .map((item) =>
      item.kind === 'group' ? { ...item, items: withoutInvisible(item.items) } : item,
    );
}
