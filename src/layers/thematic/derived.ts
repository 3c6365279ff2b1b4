/** Rows that a theme makes from a layer's own: cells, symbols and curved lines. */
import type { Projection } from '../../crs/projection.js';
import {
  isClosed,
  type Batch,
  type DataFeature,
  type FeatureSource,
  type Look,
  type Part,
  type Reading,
  type Row,
} from '../../data/row.js';
import { FeatureTable } from '../../data/table.js';
import { SUMMARIES, cellGrid } from '../../data/themes/cells.js';
import { asNumber } from '../../data/themes/values.js';
import { VALUE_NAMES, type OwnValues } from '../../data/values.js';
import { centerOf, type Point } from '../../geometry/box.js';
import { deepestPoint, middleOf, sizeOf } from '../../geometry/label-point.js';
import { placeLine } from '../../markup/features/place.js';
import type { Paint } from '../../scene/paint.js';
import { remember } from '../../support/lists.js';
import type { FeatureRecord } from './records.js';

const CURVE_STEPS = 32;

/** How far an arc's control point lies to the side, as a share of its length. */
const BEND = 0.25;

const CELL_LOOK: Look = {
  ...{ kind: 'area', path: [['class', 'map-cell']], minZoom: 0, maxZoom: Infinity },
  group: [
    ['role', 'button'],
    ['aria-expanded', 'false'],
  ],
};

/** A table whose rows are all given at once. A source that stays keeps its row, and so its popup and focus. */
export class DerivedRun {
  batches: Batch[] = [];
  #table = new FeatureTable();

  #readingOf?: (source: FeatureSource) => Reading;

  get isReading(): boolean {
    return this.#table.isBusy;
  }

  set(readings: Map<FeatureSource, Reading>): void {
    this.begin([...readings.keys()], (source) => readings.get(source)!);
    this.read(Infinity);
  }

  /** Like `set`, but leaves the work to `read`. */
  begin(sources: FeatureSource[], readingOf: (source: FeatureSource) => Reading): void {
    [this.batches = []] = this.#table.setRuns([sources], 0);
    this.#table.invalidateAll();
    this.#readingOf = readingOf;
  }

  read(deadline: number): void {
    this.#table.read(() => (row) => this.#readingOf!(row.source), deadline);
  }
}

export function readingOf({ batch, id }: Row, parts: Part[]): Reading {
  const values: OwnValues = {};
  for (const name of VALUE_NAMES) {
    const value = batch?.values.get(id, name) ?? NaN;
    if (!Number.isNaN(value)) values[name] = value;
  }
  return { parts, values };
}

export const isPoint = ({ parts }: Row): boolean =>
  parts.length > 0 && parts.every(({ look }) => look.kind === 'marker');

const markerLooks = { symbol: new WeakMap<Look, Look>(), arrow: new WeakMap<Look, Look>() };

/** The look of the shape that each arrow or symbol was made for. */
export const shapeLooks = new WeakMap<Look, Look>();

function markerFor(kind: 'symbol' | 'arrow', { look, link }: Part, point: number[]): Part {
  const own = remember(markerLooks[kind], look, (): Look => ({
    ...look,
    kind: 'marker',
    path: [['class', `map-${kind}`]],
  }));
  shapeLooks.set(own, look);
  return { look: own, paths: [point], link };
}

const labelPoints = new WeakMap<Part, Point>();

/** A point's own markers, or one at a shape's label point. */
export function symbolParts(row: Row): Part[] {
  if (isPoint(row) || !row.parts.length) return [...row.parts];
  const part = row.parts.reduce((a, b) =>
    sizeOf(b.paths[0] ?? []) > sizeOf(a.paths[0] ?? []) ? b : a,
  );
  const place = (): Point =>
    isClosed(part.look.kind) ? deepestPoint(part.paths) : middleOf(part.paths[0]);
  return part.paths.length ? [markerFor('symbol', part, remember(labelPoints, part, place))] : [];
}

/** Each bends to its own left, so that a flow and its return lie apart. */
function arc([x0, y0, x1, y1]: number[]): number[] {
  const [cx, cy] = [(x0 + x1) / 2 - BEND * (y1 - y0), (y0 + y1) / 2 + BEND * (x1 - x0)];
  return Array.from({ length: CURVE_STEPS }, (_, step) => {
    const t = (step + 1) / CURVE_STEPS;
    return [
      (1 - t) ** 2 * x0 + 2 * t * (1 - t) * cx + t * t * x1,
      (1 - t) ** 2 * y0 + 2 * t * (1 - t) * cy + t * t * y1,
    ];
  }).flat();
}

function greatCircle(degrees: number[]): number[] {
  const [lon0, lat0, lon1, lat1] = degrees.map((value) => (value * Math.PI) / 180);
  const vector = (lon: number, lat: number): number[] => [
    Math.cos(lat) * Math.cos(lon),
    Math.cos(lat) * Math.sin(lon),
    Math.sin(lat),
  ];
  const [a, b] = [vector(lon0, lat0), vector(lon1, lat1)];
  const angle = Math.acos(Math.min(1, a[0] * b[0] + a[1] * b[1] + a[2] * b[2])) || 1e-9;
  const steps = Math.ceil((angle * 180) / Math.PI);
  let lon = degrees[0];
  return Array.from({ length: steps }, (_, step) => {
    const t = (step + 1) / steps;
    const [x, y, z] = a.map(
      (value, axis) => Math.sin((1 - t) * angle) * value + Math.sin(t * angle) * b[axis],
    );
    lon += (((Math.atan2(y, x) * 180) / Math.PI - lon + 900) % 360) - 180;
    return [lon, (Math.atan2(z, Math.hypot(x, y)) * 180) / Math.PI];
  }).flat();
}

function curved(paths: number[][], curve: string, projection: Projection): number[][] {
  // A straight line has gained positions if its projection bends it, so only its ends count.
  const ends = [...paths[0].slice(0, 2), ...paths.at(-1)!.slice(-2)];
  const stops = projection.geography.edge === 'open' && paths.length === 1 ? paths[0] : ends;
  const legs = (path: number[], leg: (ends: number[]) => number[]): number[] =>
    path.flatMap((_, at) =>
      at % 2 ? [] : at ? leg(path.slice(at - 2, at + 2)) : path.slice(0, 2),
    );
  if (curve === 'arc' || projection.geography.edge === 'flat') return [legs(stops, arc)];
  const degrees = stops.flatMap((x, at) =>
    at % 2 ? [] : projection.unproject([x, stops[at + 1]]),
  );
  return placeLine(legs(degrees, greatCircle), { projection, system: 'gcrs', zoom: 0 });
}

/** The way that each arrow points, in degrees clockwise from up. */
export const arrowBearings = new WeakMap<FeatureSource, number>();

/** A row's parts, with its lines curved and tipped as CSS says. */
export function flowParts(
  row: Row,
  paintOf: (look: Look) => Paint,
  projection: Projection,
): Part[] {
  return row.parts.flatMap((part) => {
    const { curve, hasArrow } = paintOf(part.look);
    if (part.look.kind !== 'line' || !part.paths.length) return [part];
    const line = curve ? { ...part, paths: curved(part.paths, curve, projection) } : part;
    const [x0, y0, x1, y1] = line.paths.at(-1)?.slice(-4) ?? [];
    if (!hasArrow || x1 === undefined) return [line];
    arrowBearings.set(row.source, (Math.atan2(x1 - x0, y1 - y0) * 180) / Math.PI);
    return [line, markerFor('arrow', part, [x1, y1])];
  });
}

/**
 * A feature for each cell that holds points, with their `count` and a summary of some properties.
 * @param groupOf Keeps apart points that share a cell.
 */
export function gatherCells(
  records: FeatureRecord[],
  shape: 'hex' | 'square',
  size: number,
  summaries: Map<string, string>,
  groupOf: (record: FeatureRecord) => string = () => '',
): Map<FeatureSource, Reading> {
  const grid = cellGrid(shape, size);
  const cells = new Map<string, { center: Point; members: FeatureRecord[] }>();
  for (const record of records) {
    const center = grid.centerOf(centerOf(record.row.box));
    remember(cells, `${center.join()} ${groupOf(record)}`, () => ({
      center,
      members: [],
    })).members.push(record);
  }
  return new Map(
    Array.from(cells.values(), ({ center, members }) => {
      const summarised = Array.from(summaries, ([name, summary]) => {
        const values = members.map((member) => asNumber(member.get(name))).filter(Number.isFinite);
        return [name, values.length ? SUMMARIES[summary](values) : null] as const;
      });
      const source: DataFeature = {
        properties: { count: members.length, ...Object.fromEntries(summarised) },
      };
      return [
        source,
        { parts: [{ look: CELL_LOOK, paths: [grid.ringAround(center)], link: undefined }] },
      ];
    }),
  );
}
