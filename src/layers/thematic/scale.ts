/** Turns a property's values into places along a channel: continuous, in classes, or as categories. */
import { METHODS, breaksOf, classOf } from '../../data/themes/classes.js';
import { areNumbers, asNumber, asText, isMissing } from '../../data/themes/values.js';
import { clamp } from '../../support/numbers.js';
import { warn } from '../../support/warnings.js';
import { each, type Work } from '../../support/work.js';
import { CATEGORY_COLORS } from './ramps.js';

const MAX_CLASSES = 20;

/** A continuous scale has this many steps, which no eye can tell apart. */
const CONTINUOUS_STEPS = 256;

export interface Scale {
  kind: 'continuous' | 'classes' | 'categories';
  /** How many steps, classes or categories it has. */
  count: number;
  /** Which of those a value is in, or -1 if it is missing. */
  indexOf: (value: unknown) => number;
  least: number;
  most: number;
  breaks: number[];
  /** Values past the last of these share one more, for "other". */
  categories: string[];
  hasMissing: boolean;
}

/** The numbers of an attribute, or none. */
export function numbersOf(element: Element, name: string): number[] {
  const text = element.getAttribute(name)?.trim() ?? '';
  const numbers = text ? text.split(/[\s,]+/).map((word) => parseFloat(word)) : [];
  if (numbers.every(Number.isFinite)) return numbers;
  warn(element, `${name}="${text}" is ignored; expected numbers with spaces between`);
  return [];
}

function categoriesOf(element: Element, values: unknown[]): Scale {
  const counts = new Map<string, number>();
  for (const value of values)
    if (!isMissing(value)) counts.set(asText(value), (counts.get(asText(value)) ?? 0) + 1);
  const domain = element.getAttribute('domain')?.trim();
  const limit = element.hasAttribute('ramp') ? MAX_CLASSES : CATEGORY_COLORS.length;
  const categories = domain
    ? domain.split(domain.includes(',') || counts.has(domain) ? /\s*,\s*/ : /\s+/)
    : [...counts]
        .sort((a, b) => b[1] - a[1])
        .slice(0, limit)
        .map(([name]) => name)
        .sort(new Intl.Collator(undefined, { numeric: true }).compare);
  const indexes = new Map(categories.map((name, index) => [name, index]));
  return {
    ...{
      kind: 'categories',
      categories,
      least: 0,
      most: 0,
      breaks: [],
      hasMissing: values.some(isMissing),
    },
    count: categories.length + Number([...counts.keys()].some((name) => !indexes.has(name))),
    indexOf: (value) => (isMissing(value) ? -1 : (indexes.get(asText(value)) ?? categories.length)),
  };
}

function breaksFor(
  element: Element,
  sorted: number[],
  [least, most]: number[],
): number[] | undefined {
  const given = numbersOf(element, 'breaks');
  if (given.length) return given.sort((a, b) => a - b);
  if (!element.hasAttribute('classes') && !element.hasAttribute('method')) return undefined;
  let method = element.getAttribute('method')?.trim().toLowerCase() || 'quantile';
  if (!Object.hasOwn(METHODS, method)) {
    warn(element, `method="${method}" is unknown; expected ${Object.keys(METHODS).join(', ')}`);
    method = 'quantile';
  }
  const count = clamp(Math.round(numbersOf(element, 'classes')[0] ?? 5), 2, MAX_CLASSES);
  const inDomain = sorted.filter((value) => value >= least && value <= most);
  const isByEnds = method === 'equal' || method === 'log';
  return breaksOf(isByEnds ? [least, ...inDomain, most] : inDomain, method, count);
}

/** @param values All that it will ever be asked about, so that it holds still while filters move. */
export function* scaleOf(element: Element, values: unknown[], startsAtZero: boolean): Work<Scale> {
  if (!areNumbers(values) && !values.every(isMissing)) return categoriesOf(element, values);
  const sorted: number[] = [];
  yield* each(values, (value) => Number.isFinite(asNumber(value)) && sorted.push(asNumber(value)));
  const typed = new Float64Array(sorted).sort();
  yield* each(sorted, (_, index) => (sorted[index] = typed[index]));
  const domain = numbersOf(element, 'domain');
  const least =
    domain.length > 1 ? domain[0] : startsAtZero ? Math.min(0, sorted[0] ?? 0) : (sorted[0] ?? 0);
  const most = domain.at(-1) ?? sorted.at(-1) ?? 0;
  const breaks = breaksFor(element, sorted, [least, most]);
  // A third number puts the middle of the ramp at that value.
  const middle = domain.length === 3 ? domain[1] : (least + most) / 2;
  const shareOf = (value: number): number =>
    least === most
      ? 1
      : 0.5 +
        (0.5 * (value - middle)) /
          (value < middle === least < most ? middle - least : most - middle);
  return {
    ...{
      least,
      most,
      breaks: breaks ?? [],
      categories: [],
      hasMissing: sorted.length < values.length,
    },
    kind: breaks ? 'classes' : 'continuous',
    count: breaks ? breaks.length + 1 : CONTINUOUS_STEPS,
    indexOf(value) {
      const number = asNumber(value);
      if (!Number.isFinite(number)) return -1;
      return breaks
        ? classOf(number, breaks)
        : Math.round(clamp(shareOf(number), 0, 1) * (CONTINUOUS_STEPS - 1));
    },
  };
}
