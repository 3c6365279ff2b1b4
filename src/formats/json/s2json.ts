/** S2JSON's two kinds of feature, whose positions are `{x, y}`. */
import type { Point } from '../../geometry/box.js';
import { markupElement } from '../../markup/element.js';
import { isObject, type JsonFeature } from '../geojson-reader.js';

const DEGREES = 180 / Math.PI;

/** An edge is straight on its face, and so curved in degrees. It is cut into steps this long, in s and t. */
const MAX_STEP = 1 / 128;

/** For each face of the cube, the direction from its centre to the point at u, v. */
const FACES: ((u: number, v: number) => number[])[] = [
  (u, v) => [1, u, v],
  (u, v) => [-u, 1, v],
  (u, v) => [-u, -v, 1],
  (u, v) => [-1, -v, -u],
  (u, v) => [v, -1, -u],
  (u, v) => [v, u, -1],
];

/** S2's quadratic transform, which evens out the areas of its cells. */
function stToUv(s: number): number {
  return s >= 0.5 ? (4 * s * s - 1) / 3 : (1 - 4 * (1 - s) ** 2) / 3;
}

export function faceToDegrees(face: number, [s, t]: Point): Point {
  const [x, y, z] = FACES[face](stToUv(s), stToUv(t));
  // Adding zero turns -0 into 0, which would otherwise put a pole at 180.
  return [Math.atan2(y + 0, x + 0) * DEGREES, Math.atan2(z, Math.hypot(x, y)) * DEGREES];
}

function densified(path: Point[]): Point[] {
  return path.flatMap((point, index) => {
    const [s, t] = path[index - 1] ?? point;
    const length = Math.hypot(point[0] - s, point[1] - t);
    const steps = length < 2 ? Math.ceil(length / MAX_STEP) : 1;
    const between = Array.from({ length: Math.max(0, steps - 1) }, (_, step): Point => {
      const share = (step + 1) / steps;
      return [s + share * (point[0] - s), t + share * (point[1] - t)];
    });
    return [...between, point];
  });
}

function positionsOf(value: unknown, face: number | undefined, isPath: boolean): unknown {
  const place = (point: Point): Point => (face === undefined ? point : faceToDegrees(face, point));
  const pointOf = ({ x, y }: Record<string, unknown>): Point => [x, y] as Point;
  if (isObject(value)) return place(pointOf(value));
  if (!Array.isArray(value)) return value;
  if (isPath && face !== undefined && value.every(isObject))
    return densified(value.map(pointOf)).map(place);
  // Early drafts wrote positions as lists.
  if (typeof value[0] === 'number') return place(value as Point);
  return value.map((item) => positionsOf(item, face, isPath));
}

/** The same feature as GeoJSON. One with no proper face is left for the GeoJSON reader to refuse. */
export function fromS2Feature(feature: JsonFeature): JsonFeature {
  const { id, properties, geometry } = feature;
  const face = feature.type === 'S2Feature' ? Number(feature.face ?? NaN) : undefined;
  if (face !== undefined && !FACES[face]) return { type: 'S2Feature with no face from 0 to 5' };
  if (!isObject(geometry)) return { type: 'Feature', id, properties, geometry };
  const type = String(geometry.type).replace(/3D$/, '');
  const coordinates = positionsOf(geometry.coordinates, face, !type.endsWith('Point'));
  return { type: 'Feature', id, properties, geometry: { type, coordinates } };
}

/** A collection's `attributions`, which give an address for each name. */
export function creditsOf(attributions: unknown): Element[] {
  return Object.entries(isObject(attributions) ? attributions : {}).map(([title, href]) =>
    markupElement('map-link', {
      rel: 'license',
      title,
      ...(typeof href === 'string' && /^https?:/.test(href) && { href }),
    }),
  );
}
