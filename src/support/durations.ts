import { excerpt, warn } from './warnings.js';

const UNITS: Record<string, number> = {
  ms: 1,
  s: 1e3,
  m: 6e4,
  min: 6e4,
  h: 36e5,
  d: 864e5,
  w: 6048e5,
};

/** Milliseconds, from text such as `90s` or `7d`. A bare number is seconds. Undefined if it is missing, empty or wrong. */
export function durationAttribute(element: Element, name: string): number | undefined {
  const text = element.getAttribute(name)?.trim();
  if (!text) return undefined;
  const [, amount, unit = 's'] = /^(\d*\.?\d+)\s*(ms|min|[smhdw])?$/.exec(text) ?? [];
  if (amount) return Number(amount) * UNITS[unit];
  warn(
    element,
    `${name}="${excerpt(text)}" is not a length of time; expected one such as 30s, 10m, 12h or 7d`,
  );
  return undefined;
}
