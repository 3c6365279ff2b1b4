import { centerOf, type Box, type Point } from '../geometry/box.js';
import { planeOf } from '../crs/plane.js';
import type { Projection } from '../crs/projection.js';
import { Emitter } from '../support/emitter.js';
import { clamp } from '../support/numbers.js';

export type ViewEvent =
  'movestart' | 'move' | 'moveend' | 'zoomstart' | 'zoom' | 'zoomend' | 'frame';

/** A view at rest, as history keeps it. */
export interface Place {
  center: Point;
  zoom: number;
}

/** The pcrs box of a viewport whose top-left corner is moved to a whole pixel, so that tiles are drawn exactly. */
export function viewportBox(
  { origin }: Projection,
  [x, y]: Point,
  resolution: number,
  widthPx: number,
  heightPx: number,
): Box {
  const left = Math.round((x - origin[0]) / resolution - widthPx / 2);
  const top = Math.round((origin[1] - y) / resolution - heightPx / 2);
  return [
    origin[0] + left * resolution,
    origin[1] - (top + heightPx) * resolution,
    origin[0] + (left + widthPx) * resolution,
    origin[1] - top * resolution,
  ];
}

/**
 * Where the map is looking. A move is any number of `glide` calls and then a `jumpTo`.
 * `frame` fires at most once per animation frame, for those who draw.
 */
export class View extends Emitter<ViewEvent> {
  projection: Projection;
  /** In pcrs. */
  center: Point = [0, 0];
  /** The level that the view is on, or was last on. */
  zoom = 0;
  /** pcrs units per CSS pixel. Between levels only during a move. */
  resolution: number;
  widthPx = 0;
  heightPx = 0;
  minZoom = 0;
  maxZoom: number;
  isMoving = false;
  isZooming = false;
  /** The centre in gcrs as the author gave it, which a trip through pcrs would blur. */
  #location?: Point;
  #frame = 0;
  #animation?: (time: number) => void;

  constructor(projection: Projection) {
    super();
    this.projection = projection;
    this.resolution = projection.resolution(0);
    this.maxZoom = projection.maxZoom;
  }

  /** Longitude and latitude of the centre. */
  get location(): Point {
    return this.#location ?? this.projection.unproject(this.center);
  }

  get bounds(): Box {
    return viewportBox(this.projection, this.center, this.resolution, this.widthPx, this.heightPx);
  }

  get middlePx(): Point {
    return [this.widthPx / 2, this.heightPx / 2];
  }

  toPixel([x, y]: Point): Point {
    const { bounds, resolution } = this;
    return [(x - bounds[0]) / resolution, (bounds[3] - y) / resolution];
  }

  toPcrs([x, y]: Point): Point {
    const { bounds, resolution } = this;
    return [bounds[0] + x * resolution, bounds[3] - y * resolution];
  }

  /** The centre that would keep the ground under `pixel` there at another resolution. */
  centerKeeping([x, y]: Point, resolution: number): Point {
    const change = this.resolution - resolution;
    return [
      this.center[0] + (x - this.widthPx / 2) * change,
      this.center[1] - (y - this.heightPx / 2) * change,
    ];
  }

  limitZoom(zoom: number): number {
    return clamp(Math.round(zoom), this.minZoom, this.maxZoom);
  }

  /** One step of a move that is still going on. */
  glide(center: Point, resolution: number, location?: Point): void {
    const changesScale = resolution !== this.resolution;
    const [startsMove, startsZoom] = [!this.isMoving, changesScale && !this.isZooming];
    this.isMoving = true;
    this.isZooming ||= changesScale;
    if (startsZoom) this.emit('zoomstart');
    if (startsMove) this.emit('movestart');
    this.center = this.#withinReach(center);
    this.resolution = resolution;
    this.#location = this.center === center ? location : undefined;
    this.#requestFrame();
    if (changesScale) this.emit('zoom');
    this.emit('move');
  }

  /** Comes to rest on a level. Going where the view already is does nothing, unless `force` is set. */
  jumpTo(center: Point, zoom: number, location?: Point, force = false): void {
    this.stop();
    const level = this.limitZoom(zoom);
    const resolution = this.projection.resolution(level);
    const isThere = center[0] === this.center[0] && center[1] === this.center[1];
    if (isThere && resolution === this.resolution && !this.isMoving && !force) return;
    this.glide(center, resolution, location ?? (isThere ? this.#location : undefined));
    const wasZooming = this.isZooming;
    this.zoom = level;
    this.isMoving = this.isZooming = false;
    if (wasZooming) this.emit('zoomend');
    this.emit('moveend');
  }

  /** Goes to a longitude and latitude, and says whether the projection has such a place. */
  jumpToLocation(location: Point, zoom: number, force = false): boolean {
    const center = this.projection.project(location);
    const exists = center.every(Number.isFinite);
    if (exists) this.jumpTo(center, zoom, location, force);
    return exists;
  }

  /** Centres on a box, at the deepest level in the range where it fits. */
  fit(box: Box, { minZoom = 0, maxZoom = Infinity, paddingPx = 0 } = {}): void {
    const zoom = this.projection.zoomToFit(
      box,
      this.widthPx - 2 * paddingPx,
      this.heightPx - 2 * paddingPx,
    );
    this.jumpTo(centerOf(box), clamp(zoom, minZoom, maxZoom));
  }

  /** Changes projection, keeping the longitude, latitude and zoom number where it can. */
  setProjection(projection: Projection, location = this.location, zoom = this.zoom): void {
    this.projection = projection;
    this.minZoom = 0;
    this.maxZoom = projection.maxZoom;
    if (!this.jumpToLocation(location, zoom, true))
      this.jumpTo(centerOf(projection.bounds), zoom, undefined, true);
  }

  setZoomLimits(minZoom: number, maxZoom: number): void {
    this.minZoom = clamp(Math.ceil(minZoom), 0, this.projection.maxZoom);
    this.maxZoom = clamp(Math.floor(maxZoom), this.minZoom, this.projection.maxZoom);
    if (!this.isMoving && this.limitZoom(this.zoom) !== this.zoom)
      this.jumpTo(this.center, this.zoom);
  }

  resize(widthPx: number, heightPx: number): void {
    if (widthPx === this.widthPx && heightPx === this.heightPx) return;
    this.widthPx = widthPx;
    this.heightPx = heightPx;
    if (this.isMoving) this.#requestFrame();
    else this.jumpTo(this.center, this.zoom, undefined, true);
  }

  /** Calls `step` before each frame, until the view is stopped or comes to rest. */
  animate(step: (time: number) => void): void {
    this.#animation = step;
    this.#requestFrame();
  }

  /** Ends any animation where it is. The caller must then bring the view to rest. */
  stop(): void {
    this.#animation = undefined;
  }

  get isAnimating(): boolean {
    return this.#animation !== undefined;
  }

  /** The centre stays on the engine's square. In OSMTILE that is only a limit on latitude. */
  #withinReach(center: Point): Point {
    const [west, south, east, north] = planeOf(this.projection);
    const [x, y] = [
      this.projection.wraps ? center[0] : clamp(center[0], west, east),
      clamp(center[1], south, north),
    ];
    return x === center[0] && y === center[1] ? center : [x, y];
  }

  #requestFrame(): void {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame((time) => {
      this.#animation?.(time);
      this.#frame = 0;
      if (this.#animation) this.#requestFrame();
      this.emit('frame');
    });
  }
}
