/**
 * Where the ground is on the screen. Only this file knows about bearing, pitch and copies of the
 * world; everything else asks it. "Ground" is pcrs, and pixels are CSS pixels from the top left.
 */
import type { Projection } from '../crs/projection.js';
import {
  boxOf,
  centerOf,
  containsBox,
  cornersOf,
  pad,
  shifted,
  type Box,
  type Point,
} from '../geometry/box.js';
import { clipLine, clipRing, closeRing } from '../geometry/clip.js';
import { ROUNDING, nearestShift, shiftsInto } from '../geometry/periodic.js';

export const RADIANS = Math.PI / 180;

/** The mean, in metres, which is also the engine's. */
export const EARTH_RADIUS = 6_371_008.8;

/** MapLibre's vertical field of view, in degrees: the eye is one and a half heights away. */
export const FIELD_OF_VIEW = (2 * Math.atan(1 / 3)) / RADIANS;

/** Ground is in view from this fraction of the centre's distance to this multiple of it. */
export const [NEAREST, FARTHEST] = [0.1, 8];

/** A place on the ground, or so many metres above it. */
export type Spot = [x: number, y: number, metres?: number];

export type Vector = [number, number, number];

/** Makes the cameras of a map that is not a plane. It is replaced whenever the surface changes. */
export type Lens = (pose: Pose) => Camera;

export function cameraFor(pose: Pose): Camera {
  return pose.lens?.(pose) ?? new Camera(pose);
}

/** All that a camera is made from. */
export interface Pose {
  readonly projection: Projection;
  readonly center: Point;
  /** Ground units per pixel at the centre. */
  readonly resolution: number;
  /** The whole level whose content is shown. During a zoom it lags behind `resolution`. */
  readonly zoom: number;
  readonly widthPx: number;
  readonly heightPx: number;
  /** The direction that is up, in degrees clockwise from the grid's north. */
  readonly bearing: number;
  /** Degrees from looking straight down. */
  readonly pitch: number;
  /** The vertical field of view, in degrees. */
  readonly fov?: number;
  /** Whether the world is drawn again to the east and west. */
  readonly repeats: boolean;
  readonly lens?: Lens;
}

/** The visible ground. */
export interface Footprint {
  /** Its corners as a flat list, clockwise from the screen's top left. */
  polygon: number[];
  box: Box;
  /** How far east of the first world each copy that it touches lies. */
  copies: number[];
}

/** Takes `[x, y, 1]` to `[x·w, y·w, w]`. It is listed row by row. */
export type Homography = number[];

/** One view of the ground. It never changes, so comparing two by identity says if the map moved. */
export class Camera implements Pose {
  readonly projection: Projection;
  readonly center: Point;
  readonly resolution: number;
  readonly zoom: number;
  readonly widthPx: number;
  readonly heightPx: number;
  readonly bearing: number;
  readonly pitch: number;
  readonly fov: number;
  readonly repeats: boolean;
  readonly lens?: Lens;
  /** What the ground is. On anything but a plane, the engine must draw the pictures too. */
  readonly surface: 'plane' | 'globe' | 'terrain' = 'plane';
  /** How much the terrain's heights are multiplied by. */
  readonly exaggeration: number = 1;
  /** From the eye to the centre. */
  readonly distancePx: number;
  /**
   * The ground that the viewport would show with no bearing or pitch, which flat content is laid
   * out on. Its corner is on a whole pixel of the grid, so that tiles are drawn exactly.
   */
  readonly flatBox: Box;
  /** The cosine and sine of the bearing. */
  #cos: number;
  #sin: number;
  /** How much the pitch shortens the ground at the centre. */
  #foreshortening: number;
  /** How much nearer the eye the ground comes for each pixel below the centre. */
  #approach: number;
  #footprint?: Footprint;
  #unitsPerMetre?: number;

  constructor(pose: Pose) {
    const { projection, center, resolution, widthPx, heightPx } = pose;
    this.projection = projection;
    this.center = center;
    this.resolution = resolution;
    this.zoom = pose.zoom;
    this.widthPx = widthPx;
    this.heightPx = heightPx;
    this.bearing = pose.bearing;
    this.pitch = pose.pitch;
    this.fov = pose.fov ?? FIELD_OF_VIEW;
    this.repeats = pose.repeats;
    this.lens = pose.lens;

    const [originX, originY] = projection.origin;
    const left = Math.round((center[0] - originX) / resolution - widthPx / 2);
    const top = Math.round((originY - center[1]) / resolution - heightPx / 2);
    this.flatBox = [
      originX + left * resolution,
      originY - (top + heightPx) * resolution,
      originX + (left + widthPx) * resolution,
      originY - top * resolution,
    ];

    this.distancePx = Math.max(1, heightPx) / 2 / Math.tan((this.fov * RADIANS) / 2);
    this.#cos = Math.cos(pose.bearing * RADIANS);
    this.#sin = Math.sin(pose.bearing * RADIANS);
    this.#foreshortening = Math.cos(pose.pitch * RADIANS);
    this.#approach = Math.sin(pose.pitch * RADIANS) / this.distancePx;
  }

  with(changes: Partial<Pose>): Camera {
    return cameraFor({ ...(this as Pose), ...changes });
  }

  get middlePx(): Point {
    return [this.widthPx / 2, this.heightPx / 2];
  }

  get viewportPx(): Box {
    return [0, 0, this.widthPx, this.heightPx];
  }

  /** Whether the ground is seen north-up from straight above, so that its pixels are the screen's. */
  get isFlat(): boolean {
    return !this.bearing && !this.pitch && this.surface === 'plane';
  }

  /** Ground units in a metre, at the centre. Heights are drawn to this scale. */
  get unitsPerMetre(): number {
    return (this.#unitsPerMetre ??= this.projection.unitsPerMetreAt(this.center));
  }

  /** How far down the screen the sky reaches. */
  get horizonPx(): number {
    return this.#belowSky([0, 0])[1];
  }

  /** The height of the terrain as it is drawn, in metres. */
  heightAt(_x: number, _y: number): number {
    return 0;
  }

  /** How far above the ground as it is drawn something is that flies so high above the sea. */
  clearanceAt(x: number, y: number, altitude: number): number {
    return Math.max(0, altitude * this.exaggeration - this.heightAt(x, y));
  }

  /** What the resolution must be multiplied by for the world to keep its size at another centre. */
  scaleAt(_center: Point): number {
    return 1;
  }

  /** Whether any of a box of ground is in view. */
  sees(box: Box): boolean {
    return clipRing(closeRing([...this.footprint.polygon]), box).length > 0;
  }

  /**
   * The distance between copies of any content, or 0 if there are none. A map that wraps has one
   * even while it shows a single world: what is written past one edge then comes in at the other.
   */
  get period(): number {
    return this.repeats || this.projection.wraps ? this.projection.period : 0;
  }

  /** The ground on which copies may be drawn: all of it, or else the first world. */
  get extent(): Box {
    const [west, , east] = this.projection.bounds;
    return this.period && !this.repeats
      ? [west, -Infinity, east, Infinity]
      : [-Infinity, -Infinity, Infinity, Infinity];
  }

  get footprint(): Footprint {
    if (this.#footprint) return this.#footprint;
    const polygon = this.#groundCorners(this.viewportPx);
    const box = this.isFlat ? this.flatBox : this.groundUnder(this.viewportPx);
    const [west, , east] = this.projection.bounds;
    const copies = this.repeats
      ? shiftsInto(box, [west, -Infinity, east, Infinity], this.period)
      : [0];
    return (this.#footprint = { polygon, box, copies });
  }

  /** How far east each copy of `box` lies that is in `window`, or by default in view. */
  shiftsOf(box: Box, window = this.footprint.box): number[] {
    const shifts = shiftsInto(window, box, this.period);
    if (this.repeats || !this.period) return shifts;
    const [west, , east] = this.extent;
    return shifts.filter((shift) => {
      // What lies right on an edge of a single world is drawn there, and not at the other edge too.
      const margin = (shift ? -1 : 1) * this.period * ROUNDING;
      return box[0] + shift < east + margin && box[2] + shift > west - margin;
    });
  }

  /** Whether the copy of a place that lies `shift` to the east is drawn. */
  drawsCopy(ground: Point, shift: number): boolean {
    return this.repeats || shift === this.shiftOf(ground);
  }

  /** How far east the copy of a place lies that is drawn nearest the centre. */
  shiftOf([x]: Spot): number {
    const target = this.repeats ? this.center : centerOf(this.projection.bounds);
    return nearestShift(x, target[0], this.period);
  }

  /** The same place in the first world, which is the one that servers know. */
  inFirstWorld([x, y]: Point): Point {
    return [x + nearestShift(x, centerOf(this.projection.bounds)[0], this.period), y];
  }

  /**
   * Null for ground behind the eye.
   * @param shift Which copy is meant. By default it is the one nearest the centre.
   */
  toPixel(spot: Spot, shift = this.shiftOf(spot)): Point | null {
    const seen = this.project(spot[0] + shift, spot[1], spot[2] ?? 0);
    return seen && [seen[0], seen[1]];
  }

  /** A pixel, and then the distance from the eye as a multiple of the centre's. Null if it cannot be seen. */
  project(x: number, y: number, metres: number): Vector | null {
    const [across, down] = this.#turned(x, y);
    return this.fromTurned(across, down, metres && (metres * this.unitsPerMetre) / this.resolution);
  }

  /** The same from pixels right of, below and above the centre, with the bearing already applied. */
  protected fromTurned(across: number, down: number, up: number): Vector | null {
    const depth = this.#depthAt(down) - (up * this.#foreshortening) / this.distancePx;
    const below = down * this.#foreshortening - up * this.#approach * this.distancePx;
    if (depth < NEAREST) return null;
    return [this.widthPx / 2 + across / depth, this.heightPx / 2 + below / depth, depth];
  }

  /** Null above the horizon. */
  toGround(pixel: Point): Point | null {
    const below = pixel[1] - this.heightPx / 2;
    return this.#foreshortening + below * this.#approach > 0
      ? this.#groundAt(this.#offsetOf(pixel))
      : null;
  }

  /** The same, but for a pixel in the sky it gives the farthest ground in view below it. */
  groundNear(pixel: Point): Point {
    return this.#groundAt(this.#offsetOf(this.#belowSky(pixel)));
  }

  /** The box round the ground under a box of pixels. */
  groundUnder(pixels: Box): Box {
    return boxOf(this.#groundCorners(pixels));
  }

  /** Ground units per pixel at a place, across the line of sight. */
  resolutionAt([x, y]: Point): number {
    return this.resolution * Math.max(NEAREST, this.#depthAt(this.#turned(x, y)[1]));
  }

  /** The centre at which the ground now under `fromPx` would be under `toPx`. */
  centerMoving(fromPx: Point, toPx: Point, resolution = this.resolution): Point {
    const from = this.#offsetOf(this.#belowSky(fromPx));
    const to = this.#offsetOf(this.#belowSky(toPx));
    return [
      this.center[0] + (from[0] * this.resolution - to[0] * resolution),
      this.center[1] - (from[1] * this.resolution - to[1] * resolution),
    ];
  }

  /**
   * A flat ground path as paths of pixels. It is cut off `marginPx` outside the view, since
   * browsers lose precision on huge paths, and ground behind the eye has no pixels at all.
   */
  toPixelPaths(path: number[], isRing: boolean, shift: number, marginPx: number): number[][] {
    const clip = (whole: number[], window: Box): number[][] => {
      if (containsBox(window, boxOf(whole))) return [whole];
      return isRing ? [clipRing(whole, window)] : clipLine(whole, window);
    };
    const world = pad(shifted(this.extent, -shift), this.resolution);
    const window = pad(this.#turnedWindow(), marginPx);
    if (this.#approach) window[3] = Math.min(window[3], (1 - NEAREST) / this.#approach);
    return clip(path, world)
      .map((piece) => mapPositions(piece, (x, y) => this.#turned(x + shift, y)))
      .flatMap((piece) => clip(piece, window))
      .map((piece) => mapPositions(piece, (across, down) => this.#tilted(across, down)));
  }

  /** To the screen, from a grid that starts at `topLeft` and has cells `step` wide. */
  homographyFrom(topLeft: Point, step: number): Homography {
    const scale = step / this.resolution;
    const [across, down] = this.#turned(...topLeft);
    const acrossRow = [scale * this.#cos, scale * this.#sin, across];
    const downRow = [-scale * this.#sin, scale * this.#cos, down];
    const w = downRow.map((value, column) => Number(column === 2) - value * this.#approach);
    return [
      ...acrossRow.map((value, column) => value + (w[column] * this.widthPx) / 2),
      ...downRow.map(
        (value, column) => value * this.#foreshortening + (w[column] * this.heightPx) / 2,
      ),
      ...w,
    ];
  }

  /** Where a place is in an element that is laid out on `flatBox`. */
  toFlatPixel([x, y]: Point): Point {
    return [(x - this.flatBox[0]) / this.resolution, (this.flatBox[3] - y) / this.resolution];
  }

  /** The CSS transform, about its top left, for an element that is laid out on `flatBox`. */
  get planeTransform(): string {
    if (this.isFlat) return '';
    const [west, , , north] = this.flatBox;
    const [a, b, c, d, e, f, g, h, i] = this.homographyFrom([west, north], this.resolution);
    return `matrix3d(${[a, d, 0, g, b, e, 0, h, 0, 0, 1, 0, c, f, 0, i].join()})`;
  }

  /** Pixels right of and below the middle, with the bearing applied but not the pitch. */
  #turned(x: number, y: number): Point {
    const east = (x - this.flatBox[0]) / this.resolution - this.widthPx / 2;
    const south = (this.flatBox[3] - y) / this.resolution - this.heightPx / 2;
    return [east * this.#cos + south * this.#sin, south * this.#cos - east * this.#sin];
  }

  /** The box of the visible ground, in the terms of `#turned`. */
  #turnedWindow(): Box {
    return boxOf(mapPositions(this.footprint.polygon, (x, y) => this.#turned(x, y)));
  }

  /** The distance from the eye, as a multiple of the centre's. */
  #depthAt(down: number): number {
    return 1 - down * this.#approach;
  }

  #tilted(across: number, down: number): Point {
    const depth = this.#depthAt(down);
    return [
      this.widthPx / 2 + across / depth,
      this.heightPx / 2 + (down * this.#foreshortening) / depth,
    ];
  }

  /** Undoes pitch and bearing, to give flat pixels east and south of the middle. */
  #offsetOf([x, y]: Point): Point {
    const below = y - this.heightPx / 2;
    const down = below / (this.#foreshortening + below * this.#approach);
    const across = (x - this.widthPx / 2) * this.#depthAt(down);
    return [across * this.#cos - down * this.#sin, across * this.#sin + down * this.#cos];
  }

  #groundAt([east, south]: Point): Point {
    return [
      this.flatBox[0] + (east + this.widthPx / 2) * this.resolution,
      this.flatBox[3] - (south + this.heightPx / 2) * this.resolution,
    ];
  }

  #belowSky([x, y]: Point): Point {
    if (!this.#approach) return [x, y];
    const [, farthestY] = this.#tilted(0, (1 - FARTHEST) / this.#approach);
    return [x, Math.max(y, farthestY)];
  }

  #groundCorners(pixels: Box): number[] {
    return mapPositions(cornersOf(pixels), (x, y) => this.groundNear([x, y]));
  }
}

function mapPositions(path: number[], move: (x: number, y: number) => Point): number[] {
  const moved = new Array<number>(path.length);
  for (let i = 0; i < path.length; i += 2) [moved[i], moved[i + 1]] = move(path[i], path[i + 1]);
  return moved;
}
