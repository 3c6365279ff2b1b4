/** Matches the rows of a table to features. */
import { remember } from '../../support/lists.js';
import { each, type Work } from '../../support/work.js';
import { asText, type Properties } from './values.js';

/** How many rows are tried when looking for the columns that match. */
const TRIAL_ROWS = 400;

export interface Joinable {
  /** The values by which a row may name it, under each property. */
  keysOf: (property: string) => unknown[];
}

/** The same despite case, accents, spaces, punctuation and lost leading zeros. */
export function joinKey(value: unknown): string {
  const text = asText(value).trim();
  if (/^-?\d+(\.\d+)?$/.test(text)) return text.replace(/^0+(?=\d)|\.0+$/g, '');
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replaceAll('&', 'and')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function* keySet(features: Joinable[], property: string): Work<Set<string>> {
  const keys = new Set<string>();
  yield* each(features, (feature) => {
    for (const value of feature.keysOf(property)) keys.add(joinKey(value));
  });
  keys.delete('');
  return keys;
}

/** The property and column that have the most keys in common, if any have. */
export function* bestMatch(
  features: Joinable[],
  properties: string[],
  rows: Properties[],
): Work<[string, string] | undefined> {
  const step = Math.ceil(rows.length / TRIAL_ROWS);
  const trial = rows.filter((_, index) => index % step === 0);
  const columns = Object.keys(rows[0] ?? {}).map((column) => ({
    column,
    keys: [...new Set(trial.map((row) => joinKey(row[column])))],
  }));
  let best: { pair?: [string, string]; score: number } = { score: 0 };
  for (const property of properties) {
    const known = yield* keySet(features, property);
    for (const { column, keys } of columns) {
      const found = keys.filter((key) => known.has(key));
      // Small numbers match ids by chance, so words are worth far more.
      const worth = found.reduce((sum, key) => sum + (/^\d{1,3}$/.test(key) ? 0.3 : 1), 0);
      const score = (worth * found.length) / keys.length;
      if (score > best.score) best = { pair: [property, column], score };
    }
  }
  return best.pair;
}

export interface Matching {
  /** For each feature, its rows. */
  rows: Properties[][];
  /** The rows that found no feature. */
  unmatched: Properties[];
}

const NONE: Properties[] = [];

export function* matchRows(
  features: Joinable[],
  property: string,
  rows: Properties[],
  column: string,
): Work<Matching> {
  const byKey = new Map<string, Properties[]>();
  const keys = new Map<unknown, string>();
  const groupOfRow: Properties[][] = [];
  yield* each(rows, (row) => {
    const key = remember(keys, row[column], () => joinKey(row[column]));
    const group = remember(byKey, key, () => []);
    group.push(row);
    groupOfRow.push(group);
  });
  const used = new Set<Properties[]>();
  const matching: Matching = { rows: [], unmatched: [] };
  yield* each(features, (feature) => {
    const found: Properties[][] = [];
    for (const value of feature.keysOf(property)) {
      const key = keys.get(value) ?? joinKey(value);
      const group = key && byKey.get(key);
      if (!group || found.includes(group)) continue;
      found.push(group);
      used.add(group);
    }
    matching.rows.push(found.length > 1 ? found.flat() : (found[0] ?? NONE));
  });
  yield* each(rows, (row, index) => used.has(groupOfRow[index]) || matching.unmatched.push(row));
  return matching;
}
