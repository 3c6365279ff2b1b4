/** A layer's features as records: their own properties, and the rows that joins and filters give them. */
import type { FeatureSource, Row } from '../../data/row.js';
import { asText, findName, type Properties } from '../../data/themes/values.js';
import type { Joinable } from '../../data/themes/join.js';
import { aliasesOf } from '../../formats/presentation.js';
import { ownPropertiesOf } from '../../markup/features/feature-text.js';
import { excerpt, warn } from '../../support/warnings.js';

/** How many records are searched for the names of their properties. */
const NAMING_RECORDS = 500;

export class FeatureRecord implements Joinable {
  readonly row: Row;
  readonly own: Properties;
  /** For each join, the rows that match it. */
  matches: Properties[][] = [];
  /** For each join, the row that the filters have chosen. */
  joined: (Properties | undefined)[] = [];
  isFilteredOut = false;
  /** In square kilometres, once something has asked. */
  area?: number;

  constructor(row: Row) {
    this.row = row;
    this.own = ownPropertiesOf(row.source);
  }

  get source(): FeatureSource {
    return this.row.source;
  }

  get(name: string, joined = this.joined): unknown {
    for (const row of joined) if (row && Object.hasOwn(row, name)) return row[name];
    return Object.hasOwn(this.own, name)
      ? this.own[name]
      : name === 'id'
        ? this.source.id
        : undefined;
  }

  keysOf(property: string): unknown[] {
    const own = property === 'id' ? [this.source.id, this.own.id] : [this.own[property]];
    return aliasesOf(this.source) ?? (property === 'id' && asText(own[0]) ? own.slice(0, 1) : own);
  }

  /** Each set of joined rows that some setting of the filters could choose. */
  get possibilities(): (Properties | undefined)[][] {
    if (this.matches.length === 1 && this.matches[0].length)
      return this.matches[0].map((row) => [row]);
    const firsts = this.matches.map(([first]) => first);
    return [
      firsts,
      ...this.matches.flatMap((rows, join) => rows.slice(1).map((row) => firsts.with(join, row))),
    ];
  }
}

export function namesIn(all: Properties[]): string[] {
  const step = Math.ceil(all.length / NAMING_RECORDS);
  return [
    ...new Set(all.flatMap((properties, index) => (index % step ? [] : Object.keys(properties)))),
  ];
}

/** The property that an attribute names. If there is none, the author is told which there are. */
export function resolveName(
  element: Element,
  attribute: string,
  wanted: string,
  names: string[],
): string | undefined {
  const name = findName(names, wanted.trim()) ?? (wanted === 'id' ? wanted : undefined);
  if (name === undefined && names.length)
    warn(
      element,
      `${attribute}="${excerpt(wanted)}" is not a property; expected one of ${excerpt(names.join(', '), 400)}`,
    );
  return name;
}
