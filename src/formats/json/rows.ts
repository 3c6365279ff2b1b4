/** JSON that is a table: a list of records, as APIs send, or of lists under a header. */
import { Slices } from '../../support/scheduling.js';
import type { DataFile, FeatureFile } from '../data-file.js';
import { isObject, type JsonObject } from '../geojson-reader.js';
import { TOP_ROWS, findHeader, noPositions } from '../table/header.js';
import { textOf, type Row } from '../table/locator.js';
import { placeRows } from '../table/placed-rows.js';
import { settingsOf } from '../table/settings.js';
import { readTable } from '../table/table.js';

/** How many records are searched for the names of the columns. */
const NAMING_RECORDS = 200;

const MAX_COLUMNS = 2000;

/** The paths of a record's values, through objects inside it. A geometry is one value. */
export function pathsOf(record: JsonObject, depth = 0): string[][] {
  return Object.entries(record).flatMap(([key, value]) =>
    isObject(value) && !(value.type && value.coordinates) && depth < 3
      ? pathsOf(value, depth + 1).map((path) => [key, ...path])
      : [[key]],
  );
}

export function valueAt(record: unknown, path: string[]): unknown {
  return path.reduce((value, key) => (isObject(value) ? value[key] : undefined), record);
}

export async function readRecords(records: unknown[], file: DataFile): Promise<FeatureFile> {
  const settings = await settingsOf(file);
  const slices = new Slices(file.signal);
  if (Array.isArray(records[0])) {
    const rows: Row[] = records.filter(Array.isArray);
    const header = findHeader(rows.slice(0, TOP_ROWS), settings);
    if (!header) throw noPositions([rows], settings);
    return readTable({ rows, headerRow: header.row }, settings, slices);
  }
  const step = Math.ceil(records.length / NAMING_RECORDS);
  const named = records.filter((_, index) => index % step === 0).filter(isObject);
  const columns = new Map(named.flatMap((record) => pathsOf(record)).map((p) => [p.join('.'), p]));
  const paths = [...columns.values()].slice(0, MAX_COLUMNS);
  const rows: Row[] = [paths.map((path) => path.join('.'))];
  // The record itself rides along in a last column, which has no name.
  for (const record of records) {
    rows.push([...paths.map((path) => valueAt(record, path)), record]);
    if (rows.length % 64 === 0 && slices.isOver) await slices.next();
  }
  rows[0] = [...rows[0], ''];
  const placed = await placeRows({ rows, headerRow: 0, firstNumber: 0 }, settings, slices);
  const { locator } = placed;
  const used = locator.keepsColumns ? [] : locator.columns.map((index) => paths[index]);
  const features: FeatureFile['features'] = [];
  for (const [at, row] of placed.rows.entries()) {
    const record = row.at(-1) as JsonObject;
    const id = textOf(record.id) && !isObject(record.id) ? (record.id as string) : undefined;
    const properties = without(record, used);
    features.push({ type: 'Feature', id, geometry: placed.geometries[at], properties });
    if (at % 64 === 0 && slices.isOver) await slices.next();
  }
  return { type: 'FeatureCollection', features };
}

/** A copy of a record less some values, and less any object that held nothing else. */
export function without(record: JsonObject, paths: string[][]): JsonObject {
  return Object.fromEntries(
    Object.entries(record).flatMap(([key, value]): [string, unknown][] => {
      const below = paths.filter(([first]) => first === key).map((path) => path.slice(1));
      if (!below.length) return [[key, value]];
      const rest = isObject(value) && below[0].length ? without(value, below) : {};
      return Object.keys(rest).length ? [[key, rest]] : [];
    }),
  );
}
