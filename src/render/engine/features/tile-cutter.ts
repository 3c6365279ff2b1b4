/** Cuts flat pcrs paths into a vector tile. That costs far less than having the engine copy, project and index them as GeoJSON. */
import {
  containsBox,
  overlaps,
  pad,
  shifted,
  type Box,
  type Point,
} from '../../../geometry/box.js';
import { clipLine, clipRing } from '../../../geometry/clip.js';
import { shiftsInto } from '../../../geometry/periodic.js';
import { TOLERANCE, doubledArea, rectangleFor, simplified } from './simplify.js';
import {
  EXTENT,
  LINES,
  POINT,
  POLYGON,
  TileWriter,
  UNITS_PER_PX,
  type Spot,
  type TileWords,
} from './tile-writer.js';

/** How far paths may go on past a tile's edge, in pixels. There are few choices, since going from one to another means new tiles. */
const MARGINS = [4, 8, 32, 256];

/** The margin that lets strokes meet across a tile's edge, even with the tile at half size. What lies in it is drawn twice, so it is kept small. */
export function marginFor(widestPx: number): number {
  return MARGINS.find((margin) => margin >= 2 * widestPx + 2) ?? MARGINS.at(-1)!;
}

export type TileAddress = [zoom: number, column: number, row: number];

export interface TileGrid {
  /** The pcrs square that the tile of level 0 covers. */
  plane: Box;
  /** The distance between copies of the content, or 0. */
  period: number;
  marginPx: number;
}

/** All about a part but its paths. */
export interface PathFeature {
  id: number;
  areRings: boolean;
  /** A box that holds its paths. */
  box: Box;
  tags: number[];
  /** Whether a tiny ring may become a rectangle. */
  mayBeRectangle: boolean;
}

/** The ground that a tile covers, with its margin, once for each copy of the content in it. */
export function windowsOf(
  { plane, period, marginPx }: TileGrid,
  [zoom, column, row]: TileAddress,
  content: Box,
): Box[] {
  const side = (plane[2] - plane[0]) / 2 ** zoom;
  const [west, north] = [plane[0] + column * side, plane[3] - row * side];
  const margin = (marginPx * UNITS_PER_PX) / (EXTENT / side);
  const window = pad([west, north - side, west + side, north], margin);
  return shiftsInto(window, content, period).map((shift) => shifted(window, -shift));
}

export class TileCutter {
  #writer = new TileWriter();
  #scale: number;
  /** In the tile's units. */
  #margin: number;
  #windows: Box[];

  constructor({ plane, marginPx }: TileGrid, zoom: number, windows: Box[]) {
    this.#scale = EXTENT / ((plane[2] - plane[0]) / 2 ** zoom);
    this.#margin = marginPx * UNITS_PER_PX;
    this.#windows = windows;
  }

  /** Adds whatever of a part's paths lies in the tile. */
  addPaths(paths: number[][], { id, areRings, box, tags, mayBeRectangle }: PathFeature): void {
    for (const window of this.#windows) {
      if (!overlaps(box, window)) continue;
      const inside = clipped(paths, areRings, box, window);
      const cut = this.#paths(inside, areRings, window, mayBeRectangle);
      if (cut.length) this.#writer.add({ id, type: areRings ? POLYGON : LINES, paths: cut, tags });
    }
  }

  /** A point belongs to one tile, and what is drawn for it may hang over the edge. */
  addPoint(id: number, point: Point, tags: number[]): void {
    for (const window of this.#windows) {
      const spot = this.#spot(point, 0, window);
      if (spot.x >= 0 && spot.x < EXTENT && spot.y >= 0 && spot.y < EXTENT)
        this.#writer.add({ id, type: POINT, paths: [[spot]], tags });
    }
  }

  finish(words: TileWords): ArrayBuffer {
    return this.#writer.finish(words);
  }

  #spot(path: number[], index: number, window: Box): Spot {
    return {
      x: Math.round((path[index] - window[0]) * this.#scale) - this.#margin,
      y: Math.round((window[3] - path[index + 1]) * this.#scale) - this.#margin,
    };
  }

  #paths(paths: number[][], areRings: boolean, window: Box, mayBeRectangle: boolean): Spot[][] {
    const result: Spot[][] = [];
    for (const path of paths) {
      // A hole is nothing without its polygon.
      if (!path.length && areRings && !result.length) break;
      if (!path.length) continue;
      const exact = this.#spots(path, window);
      const spots =
        (mayBeRectangle && paths.length === 1 && rectangleFor(exact)) || simplified(exact);
      // The engine tells holes by their winding.
      if (areRings && doubledArea(spots) < 0 !== result.length > 0) spots.reverse();
      if (!isSpeck(spots)) result.push(spots);
      else if (!areRings || !result.length) result.push(speckAt(spots[0], areRings));
    }
    return result;
  }

  /** Leaves out positions that all but repeat the last, which at a low zoom is most of them. */
  #spots(path: number[], window: Box): Spot[] {
    const near = TOLERANCE / 2 / this.#scale;
    const spots = [this.#spot(path, 0, window)];
    for (let i = 2, last = 0; i < path.length; i += 2) {
      if (
        i < path.length - 2 &&
        Math.abs(path[i] - path[last]) < near &&
        Math.abs(path[i + 1] - path[last + 1]) < near
      )
        continue;
      spots.push(this.#spot(path, (last = i), window));
    }
    return spots;
  }
}

function clipped(paths: number[][], areRings: boolean, box: Box, window: Box): number[][] {
  if (containsBox(window, box)) return paths;
  const crossed = window.map((limit, side) =>
    side < 2 ? (box[side] < limit ? limit : -Infinity) : box[side] > limit ? limit : Infinity,
  ) as Box;
  return areRings
    ? paths.map((ring) => clipRing(ring, crossed))
    : paths.flatMap((path) => clipLine(path, crossed));
}

/** Whether a path has shrunk to a single place. */
function isSpeck(spots: Spot[]): boolean {
  return spots.every(({ x, y }) => x === spots[0].x && y === spots[0].y);
}

/** The smallest path that the engine will stroke, so that a shape too small to see still leaves a dot, as it does in SVG. */
function speckAt({ x, y }: Spot, isRing: boolean): Spot[] {
  const line = [
    { x, y },
    { x: x + 1, y },
  ];
  return isRing ? [...line, { x, y: y + 1 }, { x, y }] : line;
}
