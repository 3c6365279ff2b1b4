import type { Box } from '../geometry/box.js';

/**
 * How a part is drawn. `area` is a polygon with its stroke. A polygon with spans or cuts
 * is a `fill`, an `outline`, and a `gap` (unstroked by default) for each span.
 */
export type PartKind = 'marker' | 'line' | 'area' | 'fill' | 'outline' | 'gap';

export type Attributes = readonly (readonly [name: string, value: string])[];

/** All that decides how a part is styled. Parts that agree share one object, so CSS is asked once for them all. */
export interface Look {
  kind: PartKind;
  /** Attributes of the SVG `path` that author CSS sees. */
  path: Attributes;
  /** Attributes of the `g` around it. */
  group: Attributes;
  minZoom: number;
  maxZoom: number;
}

export interface Part {
  look: Look;
  /** Flat pcrs x, y lists: a polygon's rings, a line's stretches, or marker positions. */
  paths: number[][];
  /** The `map-a` that a click on it follows. */
  link: Element | undefined;
}

/** A feature read from a data file, which has no element. */
export interface DataFeature {
  id?: string | number;
  properties?: Record<string, unknown> | null;
  /** Set on a marker that stands for several points. `opensAt` gives the level at which they come apart. */
  cluster?: { count: number; opensAt: () => number };
}

export type FeatureSource = Element | DataFeature;

/** One feature, ready to draw. The object lasts as long as the feature does, whatever is edited. */
export interface Row<Source extends FeatureSource = FeatureSource> {
  readonly source: Source;
  /** Empty until read, and for a feature that cannot be drawn. */
  parts: readonly Part[];
  box: Box;
  /** The map's zoom when the feature joined it. */
  readonly initialZoom: number;
  /** The feature's own `zoom`, or its default. */
  zoom: number;
  isStale: boolean;
  batch: Batch<Source> | undefined;
}

/** Neighbouring features that go to the engine together, so that an edit costs one batch however large the layer. */
export interface Batch<Source extends FeatureSource = FeatureSource> {
  rows: Row<Source>[];
  looks: Look[];
  box: Box;
  /** Goes up when the shapes are ready after a change. 0 until they first are. */
  revision: number;
  /** A shape left out because its stand-in is showing instead. */
  lifted?: Row<Source>;
}

export type Rgba = readonly [red: number, green: number, blue: number, alpha: number];

/** A look's computed style. */
export interface Paint {
  isVisible: boolean;
  /** Whether `pointer-events` lets it be hit. */
  takesPointer: boolean;
  fill: Rgba;
  stroke: Rgba;
  widthPx: number;
  dashPx: number[];
  cap: CanvasLineCap;
  join: CanvasLineJoin;
  /** `pin`, a symbol's name, or the picture that `url()` named once it has loaded. */
  marker: string | HTMLImageElement;
  markerSizePx: number;
  label?: LabelPaint;
  /** What `--map-key` calls this style in the layer control. */
  keyName?: string;
}

export interface LabelPaint {
  /** `caption`, or the name of a property. */
  field: string;
  color: Rgba;
  halo: Rgba;
  sizePx: number;
}

export function cssColor([red, green, blue, alpha]: Rgba): string {
  return `rgba(${red},${green},${blue},${alpha})`;
}

export function isClosed(kind: PartKind): boolean {
  return kind === 'area' || kind === 'fill';
}

export function hasStroke({ stroke, widthPx }: Paint): boolean {
  return stroke[3] > 0 && widthPx > 0;
}

export function isShown(look: Look, paint: Paint, zoom: number): boolean {
  return paint.isVisible && zoom >= look.minZoom && zoom <= look.maxZoom;
}

/** `button` for a feature with a popup, `link` for one that is wholly a link. */
export function roleOf(row: Row): string | undefined {
  return row.parts[0]?.look.group.find(([name]) => name === 'role')?.[1];
}
