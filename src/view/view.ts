import { planeOf } from '../crs/plane.js';
import type { Projection } from '../crs/projection.js';
import { centerOf, type Point } from '../geometry/box.js';
import { Emitter } from '../support/emitter.js';
import { clamp } from '../support/numbers.js';
import { Camera, type Pose } from './camera.js';
import { repeatsWorld, type Wrapping } from './wrapping.js';

export type ViewEvent =
  'movestart' | 'move' | 'moveend' | 'zoomstart' | 'zoom' | 'zoomend' | 'frame';

/** A view at rest, as history keeps it. */
export interface Place {
  center: Point;
  zoom: number;
}

export function isSamePlace(a: Place, b: Place): boolean {
  return a.zoom === b.zoom && a.center[0] === b.center[0] && a.center[1] === b.center[1];
}

/**
 * Holds the present camera, and moves it within limits. A move is any number of `glide` calls and
 * then a `jumpTo`. `frame` fires at most once per animation frame, for those who draw.
 */
export class View extends Emitter<ViewEvent> {
  camera: Camera;
  minZoom = 0;
  maxZoom: number;
  isMoving = false;
  isZooming = false;
  /** Set during a move that takes the place of the one before, and is not a step of its own. */
  isCorrecting = false;
  #wrapping: Wrapping = { mode: 'auto', isAskedFor: false };
  /** Whether the world was repeated at some time during this move. */
  #hasRepeated = false;
  /** False while the viewer has no box, and its size is a guess. */
  #isMeasured = false;
  /** A move that was made on a guessed size, and where it led. */
  #provisional?: { move: () => void; result: Place };
  /** The centre in gcrs as the author gave it, which a trip through pcrs would blur. */
  #location?: Point;
  #frame = 0;
  #animation?: { step: (time: number) => void; destination: Place };

  constructor(projection: Projection) {
    super();
    this.maxZoom = projection.maxZoom;
    this.camera = new Camera({
      projection,
      center: [0, 0],
      resolution: projection.resolution(0),
      zoom: 0,
      widthPx: 0,
      heightPx: 0,
      bearing: 0,
      pitch: 0,
      repeats: false,
    });
  }

  get projection(): Projection {
    return this.camera.projection;
  }

  /** In pcrs. */
  get center(): Point {
    return this.camera.center;
  }

  /** The level that the view is on, or was last on. */
  get zoom(): number {
    return this.camera.zoom;
  }

  get widthPx(): number {
    return this.camera.widthPx;
  }

  get heightPx(): number {
    return this.camera.heightPx;
  }

  /** Longitude and latitude of the centre. */
  get location(): Point {
    return this.#location ?? this.projection.unproject(this.center);
  }

  get isAnimating(): boolean {
    return this.#animation !== undefined;
  }

  /** Where an animation will end. Without one, it is here, on the nearest level. */
  get destination(): Place {
    const { center, projection, resolution } = this.camera;
    const zoom = this.limitZoom(projection.zoomAt(resolution));
    return this.#animation?.destination ?? { center, zoom };
  }

  /** The camera to load tiles for. During a zoom it is already on the level to come. */
  get loadingCamera(): Camera {
    if (!this.isZooming) return this.camera;
    const { center, zoom } = this.destination;
    const resolution = this.isAnimating ? this.projection.resolution(zoom) : this.camera.resolution;
    return this.cameraWith({ center, zoom, resolution });
  }

  /** The camera that some changes would give. The view stays as it is. */
  cameraWith(changes: Partial<Pose>): Camera {
    const pose = { ...(this.camera as Pose), ...changes };
    return new Camera({ ...pose, repeats: repeatsWorld(pose, this.#wrapping) });
  }

  limitZoom(zoom: number): number {
    return clamp(Math.round(zoom), this.minZoom, this.maxZoom);
  }

  /** One step of a move that is still going on. */
  glide(center: Point, resolution: number, location?: Point): void {
    const changesScale = resolution !== this.camera.resolution;
    const [startsMove, startsZoom] = [!this.isMoving, changesScale && !this.isZooming];
    this.isMoving = true;
    this.isZooming ||= changesScale;
    this.#hasRepeated = this.camera.repeats || (this.#hasRepeated && !startsMove);
    if (startsZoom) this.emit('zoomstart');
    if (startsMove) this.emit('movestart');
    const camera = this.cameraWith({ center, resolution });
    const reachable = this.#withinReach(camera);
    const isReached = reachable[0] === center[0] && reachable[1] === center[1];
    this.camera = isReached ? camera : camera.with({ center: reachable });
    this.#location = isReached ? location : undefined;
    this.#requestFrame();
    if (changesScale) this.emit('zoom');
    this.emit('move');
  }

  /** Comes to rest on a level. Going where the view already is does nothing, unless forced. */
  jumpTo(center: Point, zoom: number, location?: Point, force = false): void {
    this.stop();
    const level = this.limitZoom(zoom);
    const resolution = this.projection.resolution(level);
    const isThere = center[0] === this.center[0] && center[1] === this.center[1];
    if (isThere && resolution === this.camera.resolution && !this.isMoving && !force) return;
    this.glide(center, resolution, location ?? (isThere ? this.#location : undefined));
    const wasZooming = this.isZooming;
    if (level !== this.zoom) this.camera = this.camera.with({ zoom: level });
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

  /**
   * Makes a move that depends on the viewer's size. If that is only a guess, the move is made
   * again when the size is known, unless the view has been sent elsewhere by then.
   */
  moveBySize(move: () => void): void {
    move();
    this.#provisional = this.#isMeasured ? undefined : { move, result: this.camera };
  }

  /** Sets the bearing and pitch. The caller must follow it with a `glide` or a forced `jumpTo`. */
  turn(bearing: number, pitch: number): void {
    this.camera = this.camera.with({ bearing, pitch });
  }

  /** Changes projection, keeping the longitude, latitude and zoom number where it can. */
  setProjection(projection: Projection, location = this.location, zoom = this.zoom): void {
    this.camera = this.camera.with({ projection, repeats: false });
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

  /** Says whether that changed the camera. It is not a move, and fires only `frame`. */
  setWrapping(wrapping: Wrapping): boolean {
    this.#wrapping = wrapping;
    if (repeatsWorld(this.camera, wrapping) === this.camera.repeats) return false;
    this.camera = this.cameraWith({});
    this.#requestFrame();
    return true;
  }

  /** @param isMeasured False if the viewer has no box, and this is the size to assume meanwhile. */
  resize(widthPx: number, heightPx: number, isMeasured = true): void {
    this.#isMeasured = isMeasured;
    if (widthPx !== this.widthPx || heightPx !== this.heightPx) {
      this.camera = this.cameraWith({ widthPx, heightPx });
      if (this.isMoving) this.#requestFrame();
      else this.jumpTo(this.center, this.zoom, undefined, true);
    }
  }

  /** Makes again a move that was made on a guessed size, if the size is now known. */
  correctProvisionalMove(): void {
    const provisional = this.#provisional;
    if (!provisional || !this.#isMeasured) return;
    this.#provisional = undefined;
    if (!isSamePlace(provisional.result, this.camera)) return;
    this.isCorrecting = true;
    provisional.move();
    this.isCorrecting = false;
  }

  /** Calls `step` before each frame, until the view is stopped or comes to rest. */
  animate(destination: Place, step: (time: number) => void): void {
    this.#animation = { step, destination };
    this.#requestFrame();
  }

  /** Ends any animation where it is. The caller must then bring the view to rest. */
  stop(): void {
    this.#animation = undefined;
  }

  /** The centre stays on the engine's square, except that a world with copies has no east or west. */
  #withinReach(camera: Camera): Point {
    const [west, south, east, north] = planeOf(camera.projection);
    // Zooming out can end the copies, and the visitor may have been looking at one.
    const hasLostCopies = this.isZooming && this.#hasRepeated && !camera.repeats;
    const [x, y] = hasLostCopies ? camera.inFirstWorld(camera.center) : camera.center;
    return [camera.period ? x : clamp(x, west, east), clamp(y, south, north)];
  }

  #requestFrame(): void {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame((time) => {
      this.#animation?.step(time);
      this.#frame = 0;
      if (this.#animation) this.#requestFrame();
      this.emit('frame');
    });
  }
}
