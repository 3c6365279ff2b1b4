/** `map-filter` elements at work. */
import {
  shapeOf,
  testOf,
  type FilterSettings,
  type FilterShape,
} from '../../data/themes/filter.js';
import type { Properties } from '../../data/themes/values.js';
import { each, type Work } from '../../support/work.js';
import { resolveName, type FeatureRecord } from './records.js';

export interface Filter {
  element: Element;
  name: string;
  /** The join whose column it tests, or -1 for the features' own property. */
  join: number;
  shape: FilterShape;
  /** What it lets through, as it is set now. Missing if that is everything. */
  test?: (value: unknown) => boolean;
}

export function settingsOf(element: Element): FilterSettings {
  const [value, min, max] = ['value', 'min', 'max'].map((name) => element.getAttribute(name));
  return { value, min, max, isHidden: element.hasAttribute('hidden') };
}

/** @param columns Those of each join. */
export function* readFilter(
  element: Element,
  records: FeatureRecord[],
  names: string[],
  columns: string[][],
  areMeasures: boolean,
): Work<Filter[]> {
  const name = resolveName(element, 'by', element.getAttribute('by') ?? '', names);
  if (name === undefined) return [];
  const join = columns.findIndex((own) => own.includes(name));
  const values = new Set<unknown>();
  yield* each(records, (record) => {
    if (join < 0) values.add(record.get(name, []));
    else for (const row of record.matches[join]) values.add(row[name]);
  });
  return [{ element, name, join, shape: shapeOf(name, [...values], areMeasures) }];
}

/** Chooses each record's joined rows, and marks those that are filtered out. */
export function* applyFilters(
  records: FeatureRecord[],
  filters: Filter[],
  joinCount: number,
): Work {
  const tests = filters.flatMap((filter) => {
    const test = (filter.test = testOf(filter.shape, settingsOf(filter.element)));
    return test ? [{ ...filter, test }] : [];
  });
  const own = tests.filter(({ join }) => join < 0);
  const passing = (among: typeof tests) => (row: Properties) =>
    among.every(({ name, test }) => test(row[name]));
  const ofJoins = Array.from({ length: joinCount }, (_, index) => {
    const all = tests.filter(({ join }) => join === index);
    const timeless = all.filter(({ shape }) => shape.kind !== 'steps');
    return { passesAll: passing(all), hasOthers: timeless.length > 0 };
  });
  yield* each(records, (record) => {
    record.isFilteredOut = !own.every(({ name, test }) => test(record.get(name, [])));
    for (let join = 0; join < joinCount; join++) {
      record.joined[join] = record.matches[join].find(ofJoins[join].passesAll);
      // A place with no row for this year is still there, with its value missing.
      record.isFilteredOut ||= !record.joined[join] && ofJoins[join].hasOthers;
    }
  });
}
