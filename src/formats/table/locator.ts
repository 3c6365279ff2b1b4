import type { Geometry } from 'geojson';
import { propertyText } from '../../markup/features/feature-text.js';
import { excerpt } from '../../support/warnings.js';

/** Text from a delimited file; any value from a workbook or JSON. */
export type Row = readonly unknown[];

/** One way of finding the rows' places in a table. */
export interface Locator {
  /** The columns that it reads. */
  columns: number[];
  /** Whether those hold more than the place, and so stay among the properties. */
  keepsColumns?: boolean;
  /** The attributes that would choose it. */
  attributes: string;
  /** What its columns' names say besides latitude and longitude. */
  stem?: string;
  /** How convincing its names and values are. */
  score: number;
  /** Whether an author could well have meant it. */
  isPlausible: boolean;
  /** What had to be assumed, for a warning. */
  doubts: string[];
  /** Why it cannot be used, if its numbers are in a system that nobody has named. */
  refusal?: string;
  /** What its cells should hold, for a warning. */
  expected: string;
  locate: (row: Row) => Geometry | undefined;
}

export function textOf(cell: unknown): string {
  return typeof cell === 'string' ? cell : propertyText(cell);
}

export function quoted(cell: unknown): string {
  return `"${excerpt(textOf(cell))}"`;
}

export function gridRefusal(subject: string, example: string): string {
  return `${subject} numbers such as ${example}, which are not degrees; if they are metres or feet, name their coordinate system, as in crs="EPSG:27700"`;
}

export const isOnEarth = (lon: number, lat: number): boolean =>
  Math.abs(lon) <= 360 && Math.abs(lat) <= 90;
