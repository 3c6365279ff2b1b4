/** Finds the pairs of columns that could hold a position, judging by names and by values. */
import { findColumn, type Axis } from './column-names.js';
import { coordinateColumn, type CoordinateColumn, type Table } from './coordinate-column.js';
import { gridRefusal, isOnEarth, textOf, type Locator, type Row } from './locator.js';
import { isMissing } from './values.js';

/** How many columns of each axis are weighed, in a table with very many. */
const MAX_CANDIDATES = 8;

const NAMED_STRENGTH = 10;

interface Candidate extends CoordinateColumn {
  index: number;
  strength: number;
  stem?: string;
  isLength?: boolean;
}

function candidatesFor(table: Table, axis: Axis): Candidate[] {
  const wanted = axis === 'lat' ? table.settings.latColumn : table.settings.lonColumn;
  const columns = wanted
    ? [{ index: findColumn(table.names, wanted), strength: NAMED_STRENGTH }]
    : table.meanings.flatMap((meaning, index) =>
        meaning?.axis === axis && meaning.role === 'whole' ? [{ ...meaning, index }] : [],
      );
  return columns
    .filter(({ index }) => index >= 0)
    .sort((a, b) => b.strength - a.strength)
    .slice(0, MAX_CANDIDATES)
    .map((column) => ({ ...column, ...coordinateColumn(table, column.index) }));
}

export function pairLocators(table: Table): Locator[] {
  const lats = candidatesFor(table, 'lat');
  const lons = lats.length ? candidatesFor(table, 'lon') : [];
  return lats.flatMap((lat) => lons.flatMap((lon) => locatorFor(table, lat, lon) ?? []));
}

function locatorFor(
  { names, sample, settings }: Table,
  lat: Candidate,
  lon: Candidate,
): Locator | undefined {
  const isNamed = Math.max(lat.strength, lon.strength) === NAMED_STRENGTH;
  const belongTogether = isNamed || lat.stem === lon.stem;
  const weakest = Math.min(lat.strength, lon.strength);
  if (lat.index === lon.index || (!belongTogether && weakest < 2)) return undefined;

  const rows = sample.filter((row) =>
    [lat, lon].some(({ index }) => !isMissing(textOf(row[index]))),
  );
  const share = (test: (row: Row) => boolean): number =>
    rows.filter(test).length / (rows.length || 1);
  const isLength = lat.isLength || lon.isLength;
  const asWritten = isLength ? 0 : share((row) => isOnEarth(lon.degrees(row), lat.degrees(row)));
  const swapped = isLength ? 0 : share((row) => isOnEarth(lat.degrees(row), lon.degrees(row)));
  const isOnGrid = (row: Row): boolean =>
    Math.max(Math.abs(lon.number(row)), Math.abs(lat.number(row))) > 360;
  const onGrid = asWritten > 0.5 ? 0 : share(isOnGrid);
  const isSwapped =
    !isNamed &&
    !settings.isProjected &&
    ((lat.letterAxis === 'lon' && lon.letterAxis === 'lat') || (asWritten < 0.5 && swapped > 0.9));
  const [x, y] = isSwapped ? [lat, lon] : [lon, lat];
  const valid = isSwapped ? swapped : asWritten;
  const precision = Math.min(lat.precision, lon.precision);
  // A weak name needs good values.
  if (weakest < 1.4 && !isNamed && valid * precision < 0.25 && onGrid < 0.5) return undefined;

  const fit = settings.isProjected ? onGrid : valid;
  const strength = (lat.strength + lon.strength) / 2 - (belongTogether ? 0 : 1);
  const attributes = `lat-column="${names[y.index]}" lon-column="${names[x.index]}"`;
  const example = onGrid > 0.5 && !settings.isProjected ? rows.find(isOnGrid) : undefined;
  return {
    columns: [...lat.columns, ...lon.columns],
    attributes,
    stem: lat.stem,
    score:
      strength +
      (fit >= 0.5 ? 5 : 0) +
      fit +
      precision +
      (2 * rows.length) / (sample.length || 1) -
      (isSwapped ? 0.5 : 0),
    isPlausible: fit >= 0.5 && belongTogether && (onGrid > 0 || precision > 0 || weakest > 2),
    doubts: [
      ...lat.doubts,
      ...lon.doubts,
      ...(isSwapped
        ? [
            `column "${names[lat.index]}" holds longitudes and "${names[lon.index]}" latitudes, so they are read the other way round; say ${attributes} to confirm it`,
          ]
        : []),
    ],
    refusal:
      example &&
      gridRefusal(
        `its columns "${names[lon.index]}" and "${names[lat.index]}" hold`,
        `${lon.number(example)} and ${lat.number(example)}`,
      ),
    expected: settings.isProjected ? 'numbers' : 'degrees',
    locate(row) {
      const coordinates = settings.isProjected
        ? [x.number(row), y.number(row)]
        : [x.degrees(row), y.degrees(row)];
      const isSound = settings.isProjected
        ? coordinates.every(Number.isFinite)
        : isOnEarth(coordinates[0], coordinates[1]);
      return isSound ? { type: 'Point', coordinates } : undefined;
    },
  };
}
