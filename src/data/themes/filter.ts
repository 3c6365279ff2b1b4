/** What a `map-filter` offers for a property's values, and which of them it lets through. */
import { ISO_DATE, areNumbers, asNumber, asText, isMissing } from './values.js';

/** Times are grouped by day, month or year until there are no more steps than this. */
const MAX_STEPS = 400;

export type FilterShape =
  | { kind: 'choices'; choices: string[] }
  | { kind: 'steps'; steps: string[]; stepOf: (value: unknown) => string }
  | { kind: 'range'; least: number; most: number; isWhole: boolean };

export interface FilterSettings {
  value: string | null;
  min: string | null;
  max: string | null;
  isHidden: boolean;
}

const byText = new Intl.Collator(undefined, { numeric: true }).compare;

/** @param areMeasures Whether they are known not to be years, whatever they look like. */
export function shapeOf(name: string, values: unknown[], areMeasures = false): FilterShape {
  const distinct = [...new Set(values)].filter((value) => !isMissing(value));
  const texts = distinct.map(asText);
  const isYear = (text: string): boolean =>
    /^(1[5-9]|2[01])\d\d$/.test(text) ||
    (/year|^an|jahr|año/i.test(name) && /^-?\d{1,4}$/.test(text));
  if (texts.length && !areMeasures && texts.every(isYear))
    return {
      kind: 'steps',
      steps: [...new Set(texts)].sort((a, b) => Number(a) - Number(b)),
      stepOf: asText,
    };
  if (texts.length && texts.every((text) => ISO_DATE.test(text))) {
    const stepsAt = (length: number): string[] => [
      ...new Set(texts.map((text) => text.slice(0, length))),
    ];
    const length = [Infinity, 10, 7].find((one) => stepsAt(one).length <= MAX_STEPS) ?? 4;
    return {
      kind: 'steps',
      steps: stepsAt(length).sort(),
      stepOf: (value) => asText(value).slice(0, length),
    };
  }
  if (!areNumbers(distinct)) return { kind: 'choices', choices: [...new Set(texts)].sort(byText) };
  const numbers = Float64Array.from(distinct, asNumber).filter(Number.isFinite).sort();
  return {
    kind: 'range',
    least: numbers[0],
    most: numbers.at(-1)!,
    isWhole: numbers.every(Number.isInteger),
  };
}

/** The steps between `min` and `max`. */
export function stepsWithin(steps: string[], { min, max }: FilterSettings): string[] {
  return steps.filter(
    (step) =>
      (!min || byText(step, min) >= 0) && (!max || byText(step.slice(0, max.length), max) <= 0),
  );
}

/** The step that a slider is on: its `value`, or else the latest. */
export function currentStep(steps: string[], settings: FilterSettings): string | undefined {
  return settings.value?.trim() || stepsWithin(steps, settings).at(-1);
}

/** A `value` lists choices with commas between. One that holds a comma has a backslash before it. */
export function chosenAmong(choices: string[], value: string | null): string[] {
  if (value === null) return choices;
  if (choices.includes(value)) return [value];
  const listed = value
    .split(/(?<!\\),/)
    .map((text) => text.replaceAll('\\,', ',').trim().toLowerCase());
  return choices.filter((choice) => listed.includes(choice.toLowerCase()));
}

export function listChoices(choices: string[]): string {
  return choices.map((choice) => choice.replaceAll(',', '\\,')).join(', ');
}

/** Undefined if it lets everything through, missing values too. */
export function testOf(
  shape: FilterShape,
  settings: FilterSettings,
): ((value: unknown) => boolean) | undefined {
  const { value, min, max, isHidden } = settings;
  if (shape.kind === 'choices') {
    const chosen = new Set(chosenAmong(shape.choices, value));
    return value === null ? undefined : (one) => chosen.has(asText(one));
  }
  if (shape.kind === 'steps') {
    // With no slider, limits keep all that lies between them.
    const kept = new Set(
      isHidden && !value
        ? stepsWithin(shape.steps, settings)
        : [currentStep(shape.steps, settings)],
    );
    return (one) => kept.has(shape.stepOf(one));
  }
  if (!value && !min && !max) return undefined;
  const [least, most] = [Number(min || value || -Infinity), Number(max || value || Infinity)];
  return (one) => asNumber(one) >= least && asNumber(one) <= most;
}
