/** Gives each row of a table its geometry, and tells the author of those that get none. */
import type { Geometry } from 'geojson';
import type { Slices } from '../../support/scheduling.js';
import { findLocators, noPositions } from './header.js';
import { quoted, textOf, type Locator, type Row } from './locator.js';
import type { TableSettings } from './settings.js';

const SAMPLE_ROWS = 100;

const TOTAL =
  /^((grand |sub)?totals?( général| general)?|totale|totaal|sum|summe|gesamt(summe)?|average|mean|razem|итого|всего|合計|合计|总计|합계)\s*:?$/i;

export interface Grid {
  rows: Row[];
  headerRow: number;
  /** What divided the cells, if they came from text. */
  separator?: string;
  /** What to add to a row's index to give the number that its author knows it by. */
  firstNumber?: number;
}

export interface PlacedRows {
  rows: Row[];
  geometries: Geometry[];
  locator: Locator;
}

const isBlank = (row: Row): boolean => row.every((cell) => (cell ?? '') === '');

function chooseLocator({ rows, headerRow }: Grid, settings: TableSettings): Locator {
  const step = Math.max(1, (rows.length - headerRow - 1) / SAMPLE_ROWS);
  const sample: Row[] = [];
  for (let at = headerRow + 1; at < rows.length; at += step) sample.push(rows[Math.floor(at)]);
  const [best, ...others] = findLocators(rows[headerRow], sample, settings);
  if (!best) throw noPositions([[rows[headerRow]]], settings);
  if (best.refusal) throw new Error(best.refusal);
  for (const doubt of best.doubts) settings.warn(doubt);
  const rival = others.find((other) => other.isPlausible && disagree(best, other, sample));
  if (rival)
    settings.warn(
      `its rows could be placed in two ways, and ${best.attributes} is used; say that to confirm it, or ${rival.attributes} for the other`,
    );
  return best;
}

/** The same place written twice is no ambiguity, and nor is a shape that comes with its centre. */
function disagree(best: Locator, other: Locator, sample: Row[]): boolean {
  if (other.columns.every((column) => best.columns.includes(column))) return false;
  return sample.slice(0, 10).some((row) => {
    const [a, b] = [best.locate(row), other.locate(row)];
    if (!a || !b) return false;
    if (b.type !== 'Point') return JSON.stringify(a) !== JSON.stringify(b);
    return (
      a.type === 'Point' &&
      Math.abs(a.coordinates[0]) > 360 === Math.abs(b.coordinates[0]) > 360 &&
      Math.hypot(a.coordinates[0] - b.coordinates[0], a.coordinates[1] - b.coordinates[1]) > 0.01
    );
  });
}

/** A last row called "Total" may be a filling station. It is a total if its position is the others' sum or mean. */
function endsInTotal({ rows, geometries }: PlacedRows): boolean {
  if (rows.length < 3 || !rows.at(-1)!.some((cell) => TOTAL.test(textOf(cell)))) return false;
  const latitudes = geometries.map((shape) =>
    shape.type === 'Point' ? shape.coordinates[1] : NaN,
  );
  const last = latitudes.pop()!;
  const sum = latitudes.reduce((a, b) => a + b);
  return Math.abs(last - sum) < 0.01 || Math.abs(last - sum / latitudes.length) < 1e-5;
}

/** Whether a cell holds lines that are rows in their own right, as when two stray quotes pair up. */
function swallowsRows(row: Row, separator: string, locator: Locator): boolean {
  return row.some((cell) => {
    if (!(cell as string).includes('\n')) return false;
    const cells = (cell as string).split(/\r?\n/, 2)[1].split(separator);
    return cells.length === row.length && cells.length > 1 && locator.locate(cells) !== undefined;
  });
}

export async function placeRows(
  grid: Grid,
  settings: TableSettings,
  slices: Slices,
): Promise<PlacedRows> {
  const { rows, headerRow, separator, firstNumber = 1 } = grid;
  const names = rows[headerRow];
  const locator = chooseLocator(grid, settings);
  const placed: PlacedRows = { rows: [], geometries: [], locator };
  let [leftOut, firstFault, swallower] = [0, '', 0];
  for (let at = headerRow + 1; at < rows.length; at++) {
    if (at % 16 === 0 && slices.isOver) await slices.next();
    const row = rows[at];
    if (isBlank(row)) continue;
    // A row with more cells than the header has had a number split at its decimal comma.
    const isTooLong = row.length > names.length && !isBlank(row.slice(names.length));
    const geometry = isTooLong ? undefined : locator.locate(row);
    if (separator && !swallower && locator.columns.length && swallowsRows(row, separator, locator))
      swallower = at + firstNumber;
    if (geometry) {
      placed.rows.push(row);
      placed.geometries.push(geometry);
    } else if (!leftOut++) {
      const cells = locator.columns.map((index) => `${textOf(names[index])} ${quoted(row[index])}`);
      firstFault = `row ${at + firstNumber}, has ${isTooLong ? 'more cells than the header; put quotes round values that hold the separator' : `${cells.join(' and ')}; expected ${locator.expected}`}`;
    }
  }
  if (swallower)
    settings.warn(
      `row ${swallower} has a quote that is not closed on its line, so the rows after it are read as part of one cell; remove the quote, or close it`,
    );
  if (leftOut)
    settings.warn(
      `${leftOut} of ${leftOut + placed.rows.length} rows have no position and are left out. The first, ${firstFault}`,
    );
  if (endsInTotal(placed)) {
    placed.rows.pop();
    placed.geometries.pop();
    settings.warn('its last row is a total of the others, and is left out');
  }
  return placed;
}
