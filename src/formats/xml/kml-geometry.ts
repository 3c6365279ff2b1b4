import type { Geometry, Position } from 'geojson';
import type { Slices } from '../../support/scheduling.js';
import { excerpt } from '../../support/warnings.js';
import { child, childrenNamed, numberIn, type XmlNode, withAltitude } from './document.js';

const PIECE_CHARACTERS = 65_536;

/** Says why one placemark cannot be placed. */
export class PlacemarkError extends Error {}

/** Divides a run of numbers into pairs or triples, whichever makes the shorter line. */
function divide(numbers: number[]): Position[] {
  const divisions = [3, 2]
    .filter((size) => numbers.length % size === 0)
    .map((size) =>
      Array.from({ length: numbers.length / size }, (_, i) =>
        numbers.slice(size * i, size * i + 2),
      ),
    );
  const meanStep = (path: Position[]): number =>
    path.reduce(
      (sum, [x, y], i) => sum + (i && Math.hypot(x - path[i - 1][0], y - path[i - 1][1])),
      0,
    ) / Math.max(1, path.length - 1);
  return divisions.sort((a, b) => meanStep(a) - meanStep(b))[0] ?? [[NaN, NaN]];
}

/** The positions in a `coordinates` element. What is not a number comes out as NaN. */
export function readPositions(text: string): Position[] {
  const tuples = text.replace(/[ \t]*,[ \t]*(?![\r\n])/g, ',').match(/[^\s;]+/g) ?? [];
  if (!text.includes(',')) return tuples.length ? divide(tuples.map(Number)) : [];
  return tuples.flatMap((tuple) => {
    const parts = tuple.replace(/^,|,$/g, '').split(',');
    if (parts.length <= 3)
      return parts[0] ? [withAltitude([Number(parts[0]), numberIn(parts[1])], parts[2])] : [];
    // Decimal commas make four to six parts of one position.
    if (parts.length <= 6 && !tuple.includes('.'))
      return [[Number(`${parts[0]}.${parts[1]}`), Number(`${parts[2]}.${parts[3]}`)]];
    return divide(parts.map(Number));
  });
}

async function pathOf(node: XmlNode | undefined, slices: Slices): Promise<Position[]> {
  let text = child(node, 'coordinates')?.text ?? '';
  const path: Position[] = [];
  while (text) {
    // A long line is read in pieces, each ending between two positions.
    const gap =
      text.length > PIECE_CHARACTERS &&
      /,\s*[-\d.]+\s+(?=[-\d])/.exec(text.slice(PIECE_CHARACTERS));
    const end = gap ? PIECE_CHARACTERS + gap.index + gap[0].length : text.length;
    for (const position of readPositions(text.slice(0, end))) path.push(position);
    if (path.slice(-end).some(([x, y]) => Number.isNaN(x + y)))
      throw new PlacemarkError(
        `has the coordinates "${excerpt(text)}"; expected longitude,latitude`,
      );
    text = text.slice(end);
    if (text && slices.isOver) await slices.next();
  }
  return path;
}

function lineOf(path: Position[]): Geometry[] {
  if (path.length === 1) return [{ type: 'Point', coordinates: path[0] }];
  return path.length ? [{ type: 'LineString', coordinates: path }] : [];
}

async function polygonOf(node: XmlNode, slices: Slices): Promise<Geometry[]> {
  const rings = ['outerboundaryis', 'innerboundaryis']
    .flatMap((name) => childrenNamed(node, name))
    .flatMap((boundary) => (child(boundary, 'coordinates') ? [boundary] : boundary.children));
  const coordinates: Position[][] = [];
  for (const ring of rings.length ? rings : [child(node, 'linearring') ?? node])
    coordinates.push(await pathOf(ring, slices));
  return coordinates[0].length ? [{ type: 'Polygon', coordinates }] : [];
}

/** The simple shapes inside a placemark, through whatever wraps them. */
async function shapesIn(parent: XmlNode, slices: Slices, into: Geometry[]): Promise<Geometry[]> {
  for (const node of parent.children) {
    const { name } = node;
    if (name === 'point') into.push(...lineOf((await pathOf(node, slices)).slice(0, 1)));
    else if (name === 'linestring' || name === 'linearring')
      into.push(...lineOf(await pathOf(node, slices)));
    else if (name === 'polygon') into.push(...(await polygonOf(node, slices)));
    else if (name === 'track') {
      const path: Position[] = [];
      for (const { text } of childrenNamed(node, 'coord')) {
        const words = text.trim().split(/\s+/);
        if (words.length > 1) path.push(withAltitude(words.slice(0, 2).map(numberIn), words[2]));
        if (path.length % 256 === 0 && slices.isOver) await slices.next();
      }
      into.push(...lineOf(path));
    } else if (name === 'model') {
      const position = ['longitude', 'latitude'].map((axis) =>
        numberIn(child(node, 'location', axis)?.text),
      );
      if (position.every(Number.isFinite)) into.push(...lineOf([position]));
    } else if (/^multi|^geometrycollection$/.test(name)) await shapesIn(node, slices, into);
  }
  return into;
}

/** @throws {PlacemarkError} */
export async function geometryOf(placemark: XmlNode, slices: Slices): Promise<Geometry> {
  const geometries = await shapesIn(placemark, slices, []);
  if (!geometries.length)
    throw new PlacemarkError(
      child(placemark, 'address')
        ? 'has an address but no coordinates; addresses are not looked up'
        : 'has no coordinates',
    );
  return geometries.length > 1 ? { type: 'GeometryCollection', geometries } : geometries[0];
}
