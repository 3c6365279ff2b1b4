/** Reads a table of places as a spreadsheet exports it. */
import { dsvFormat } from 'd3-dsv';
import type { Feature, FeatureCollection } from 'geojson';
import type { LongText } from '../markup/documents/encoding.js';
import { Slices } from '../support/scheduling.js';
import { excerpt } from '../support/warnings.js';
import type { FormatInput } from './format.js';

const SEPARATORS = [',', ';', '\t', '|'];

/** How far down the header may be, under titles and notes. */
const HEADER_SEARCH_ROWS = 50;
const HEADER_SEARCH_CHARACTERS = 200_000;

const PIECE_CHARACTERS = 65_536;

/** Column names in order of preference, once stripped of case, accents, units and punctuation. */
const USUAL_NAMES = {
  lat: [
    'latitude',
    'lat',
    'decimallatitude',
    'latitud',
    'breitengrad',
    'breite',
    'latdd',
    'latdeg',
    'gpslatitude',
    'ycoord',
    'pointy',
    'y',
  ],
  lon: [
    'longitude',
    'lon',
    'lng',
    'long',
    'decimallongitude',
    'longitud',
    'langengrad',
    'lange',
    'londd',
    'longdd',
    'londeg',
    'gpslongitude',
    'xcoord',
    'pointx',
    'x',
  ],
};

const plain = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[([].*?[)\]]|[^\p{L}\p{N}]/gu, '');

/** Trims a cell, and takes off what spreadsheets put round text to stop it being read as a number. */
const clean = (cell: string): string =>
  cell
    .replace(/[\u200b\ufeff\cZ\0]/g, '')
    .trim()
    .replace(/^="(.*)"$|^"(.*)"$|^'(?=[-+\d])/, '$1$2');

interface Table {
  separator: string;
  headerRow: number;
  names: string[];
  lat: number;
  lon: number;
}

interface Row {
  cells: string[];
  position: number[];
}

function findTable(text: string, layer: Element): Table {
  const wanted = (axis: 'lat' | 'lon'): string[] =>
    layer.getAttribute(`${axis}-column`)
      ? [plain(layer.getAttribute(`${axis}-column`)!)]
      : USUAL_NAMES[axis];
  const declared = /^\s*"?sep=(.)/i.exec(text)?.[1];
  let widest: string[] = [];
  for (const separator of declared ? [declared] : SEPARATORS) {
    for (const [headerRow, cells] of dsvFormat(separator)
      .parseRows(text)
      .slice(0, HEADER_SEARCH_ROWS)
      .entries()) {
      const names = cells.map(clean);
      const [lat, lon] = (['lat', 'lon'] as const).map((axis) =>
        wanted(axis)
          .map((name) => names.map(plain).indexOf(name))
          .find((index) => index >= 0),
      );
      if (lat !== undefined && lon !== undefined) return { separator, headerRow, names, lat, lon };
      if (names.filter(Boolean).length > widest.length) widest = names.filter(Boolean);
    }
  }
  throw new Error(
    `it has no "${wanted('lat')[0]}" and "${wanted('lon')[0]}" columns; name them with lat-column and lon-column (found: ${excerpt(widest.join(', '), 200) || 'nothing'})`,
  );
}

/** Degrees, written with a decimal point or comma, or as degrees, minutes and seconds, with a sign or a compass letter. */
function readDegrees(cell = ''): number {
  const text = cell
    .replace(/[０-９．－]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/^\((.*)\)$|^(.*)-$/, '-$1$2')
    .replaceAll(',', '.');
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text);
  const [, before, sign, degrees, minutes = '0', seconds = '0', after] =
    /^([NSEW])?\s*([-+])?\s*([\d.]+)\s*[°º]?(?:\s*([\d.]+)\s*['′’])?(?:\s*([\d.]+)\s*["″”]?)?\s*([NSEW])?$/i.exec(
      text,
    ) ?? [];
  return (
    (sign === '-' || /[SW]/i.test(before ?? after ?? '') ? -1 : 1) *
    (Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600)
  );
}

/** Reads a column's cells as numbers if every one is, so that styles can compare them. Codes with leading zeros stay text. */
function columnReader(
  cells: string[],
  decimalMark: string,
): (cell: string) => string | number | null {
  // Whichever of point and comma is not the file's decimal mark groups thousands.
  const groupMark = decimalMark === ',' ? '.' : ',';
  const pattern = new RegExp(
    `^[-+−]?(0|[1-9]\\d{0,14}|[1-9]\\d{0,2}([ \u00a0\u202f${groupMark}]\\d{3})+)([${decimalMark}]\\d+)?(e[-+]?\\d{1,3})?$`,
    'i',
  );
  if (!cells.every((cell) => !cell || pattern.test(cell))) return (cell) => cell;
  return (cell) =>
    cell
      ? Number(
          cell.replace('−', '-').replaceAll(groupMark, '').replace(',', '.').replace(/\s/g, ''),
        )
      : null;
}

/** Parses the text a piece at a time. */
function* rowsOf(text: LongText, separator: string): Generator<string[]> {
  const format = dsvFormat(separator);
  let [start, reach] = [0, PIECE_CHARACTERS];
  while (start + reach < text.length) {
    const ahead = text.slice(start, start + reach);
    // A carriage return at the very end may have its line feed still to come.
    const end = 1 + Math.max(ahead.lastIndexOf('\n'), ahead.lastIndexOf('\r', reach - 2));
    // What follows a line break is a row of its own, unless the break is inside quotes.
    const marker = String(Math.random());
    const rows = end ? format.parseRows(`${ahead.slice(0, end)}"${marker}"`) : [];
    const endsRow = rows.pop()?.join() === marker;
    if (endsRow) yield* rows;
    [start, reach] = endsRow ? [start + end, PIECE_CHARACTERS] : [start, 2 * reach];
  }
  yield* format.parseRows(text.slice(start, text.length));
}

/** The rows that have a position. The author is told of the others. */
async function placedRows(
  text: LongText,
  { separator, headerRow, names, lat, lon }: Table,
  warn: FormatInput['warn'],
  slices: Slices,
): Promise<Row[]> {
  const placed: Row[] = [];
  let [line, leftOut, firstFault] = [0, 0, ''];
  for (const row of rowsOf(text, separator)) {
    if (slices.isOver) await slices.next();
    const cells = row.map(clean);
    if (line++ <= headerRow || !cells.some(Boolean)) continue;
    const position = [readDegrees(cells[lon]), readDegrees(cells[lat])];
    // A row with more cells than the header has had a number split at its decimal comma.
    const isTooLong = cells.slice(names.length).some(Boolean);
    if (Math.abs(position[0]) <= 360 && Math.abs(position[1]) <= 90 && !isTooLong)
      placed.push({ cells, position });
    else if (!leftOut++)
      firstFault = `row ${line}, has ${isTooLong ? 'more cells than the header; put quotes round values that hold the separator' : `${names[lat]} "${cells[lat] ?? ''}" and ${names[lon]} "${cells[lon] ?? ''}"; expected degrees`}`;
  }
  if (leftOut)
    warn(
      `${leftOut} of ${leftOut + placed.length} rows have no position and are left out. The first, ${firstFault}`,
    );
  return placed;
}

export async function readCsv(
  text: LongText,
  { layer, warn, signal }: FormatInput,
): Promise<FeatureCollection> {
  const table = findTable(text.slice(0, HEADER_SEARCH_CHARACTERS), layer);
  const { names, lat, lon } = table;
  const slices = new Slices(signal);
  const rows = await placedRows(text, table, warn, slices);

  const decimalMark = rows.some(({ cells }) => cells[lat].includes(',')) ? ',' : '.';
  const columns: { index: number; name: string; read: ReturnType<typeof columnReader> }[] = [];
  for (const [index, name] of names.entries()) {
    if (slices.isOver) await slices.next();
    const cells = rows.map((row) => row.cells[index] ?? '');
    if (index === lat || index === lon || (!name && !cells.some(Boolean))) continue;
    columns.push({
      index,
      name: !name || names.indexOf(name) < index ? `${name} ${index + 1}`.trim() : name,
      read: columnReader(cells, decimalMark),
    });
  }
  const features: Feature[] = [];
  for (const { cells, position } of rows) {
    if (slices.isOver) await slices.next();
    features.push({
      type: 'Feature',
      geometry: { type: 'Point', coordinates: position },
      properties: Object.fromEntries(
        columns.map(({ index, name, read }) => [name, read(cells[index] ?? '')]),
      ),
    });
  }
  return { type: 'FeatureCollection', features };
}
