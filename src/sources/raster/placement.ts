/** Where a raster lies. Its own positions, u and v, run from 0 to 1 from its top left. */
import type { Geography, Projection } from '../../crs/projection.js';
import { degreesToPcrs } from '../../crs/degree-box.js';
import { gridOver } from '../../crs/visible-degrees.js';
import { boxOf, intersection, isEmpty, pad, type Box, type Point } from '../../geometry/box.js';
import { nearestShift } from '../../geometry/periodic.js';
import { clamp } from '../../support/numbers.js';

/** Three rows of three. */
type Matrix = number[];

/** A raster that spans more degrees than this may reach any part of a map that bends. */
const WIDE_DEGREES = 60;

function apply([a, b, c, d, e, f, g, h, i]: Matrix, [x, y]: Point): Point {
  const w = g * x + h * y + i;
  return [(a * x + b * y + c) / w, (d * x + e * y + f) / w];
}

/** The inverse but for a factor, which `apply` divides out. */
function adjugate([a, b, c, d, e, f, g, h, i]: Matrix): Matrix {
  return [
    e * i - f * h,
    c * h - b * i,
    b * f - c * e,
    f * g - d * i,
    a * i - c * g,
    c * d - a * f,
    d * h - e * g,
    b * g - a * h,
    a * e - b * d,
  ];
}

/** The view in perspective that takes a square to four corners. */
function matrixOf([x0, y0, x1, y1, x2, y2, x3, y3]: number[]): Matrix {
  const [sx, sy] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3];
  const area = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2);
  const g = (sx * (y3 - y2) - (x3 - x2) * sy) / area;
  const h = ((x1 - x2) * sy - sx * (y1 - y2)) / area;
  if (!(Math.min(g, h, g + h) > -1) || !Number.isFinite(g + h))
    throw new Error(
      'its corners enclose nothing, or cross; expected top left, top right, bottom right and bottom left',
    );
  return [x1 - x0 + g * x1, x3 - x0 + h * x3, x0, y1 - y0 + g * y1, y3 - y0 + h * y3, y0, g, h, 1];
}

export class Placement {
  #geography: Geography;
  #toSystem: Matrix;
  #toRaster: Matrix;
  #middle: Point;

  /** @param corners Its top left, top right, bottom right and bottom left, in the system of `geography`. */
  constructor(corners: number[], geography: Geography) {
    this.#geography = geography;
    this.#toSystem = matrixOf(corners);
    this.#toRaster = adjugate(this.#toSystem);
    this.#middle = this.locate([0.5, 0.5]);
  }

  /** From u and v to longitude and latitude. */
  locate(position: Point): Point {
    return this.#geography.inverse(apply(this.#toSystem, position));
  }

  /** From longitude and latitude to u and v. */
  find([longitude, latitude]: Point): Point {
    const turn =
      this.#geography.edge === 'open' ? nearestShift(longitude, this.#middle[0], 360) : 0;
    const point: Point = [longitude + turn, latitude];
    this.#geography.forward(point);
    return apply(this.#toRaster, point);
  }

  /** The pcrs box round it, and one that is sure to hold all of it. */
  boxesIn(projection: Projection): { box: Box; hull: Box } {
    const { geography, bounds } = projection;
    const isFlat = geography.edge === 'flat';
    const steps = gridOver([0, 0, 1, 1]);
    const places: number[] = [];
    for (let at = 0; at < steps.length; at += 2) {
      const [x, y] = this.locate([steps[at], steps[at + 1]]);
      if (Number.isFinite(x + y))
        places.push(
          ...(isFlat
            ? [x, y]
            : [x + nearestShift(x, this.#middle[0] || 0, 360), clamp(y, -90, 90)]),
        );
    }
    const poles = isFlat
      ? []
      : [-90, 90].filter((pole) =>
          this.find([this.#middle[0], pole]).every((value) => value > 0 && value < 1),
        );
    const degrees = boxOf([...places, ...poles.flatMap((pole) => [-180, pole, 180, pole])]);
    const isWide =
      !isFlat && (places.length < steps.length || degrees[2] - degrees[0] > WIDE_DEGREES);
    if (geography.edge === 'open') {
      const isAllRound = degrees[2] - degrees[0] > 340 || places.length < steps.length;
      const shift = nearestShift(this.#middle[0], 0, 360);
      const box = degreesToPcrs(
        [
          isAllRound ? -180 : degrees[0] + shift,
          degrees[1],
          isAllRound ? 180 : degrees[2] + shift,
          degrees[3],
        ],
        projection,
      );
      return { box, hull: pad(box, (box[3] - box[1]) / 50) };
    }
    if (!geography.cutter) geography.forward(places);
    const whole = boxOf(geography.cutter?.points(places) ?? places);
    const box = isWide ? intersection(whole, bounds) : whole;
    if (isEmpty(box)) return { box: bounds, hull: bounds };
    return {
      box,
      hull: isWide
        ? pad(bounds, 4 * projection.width)
        : pad(box, Math.max(box[2] - box[0], box[3] - box[1]) / 20),
    };
  }
}
