export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

/** A finite number, or undefined for anything else, the empty string included. */
export function toNumber(text: string | null | undefined): number | undefined {
  if (text === null || text === undefined || !text.trim()) return undefined;
  const value = Number(text.replaceAll('−', '-'));
  return Number.isFinite(value) ? value : undefined;
}

export function numberAttribute(element: Element | undefined, name: string): number | undefined {
  return toNumber(element?.getAttribute(name));
}
