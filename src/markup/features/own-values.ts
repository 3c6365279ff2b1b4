/** Takes a feature's own colours, widths and opacities out of its markup, leaving placeholders. */
import { PLACEHOLDERS, isColorName, type OwnValues, type ValueName } from '../../data/values.js';

const HEX = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;

/** Named colours are few enough to be looks, and anything with a `var()` needs the cascade. */
const COLOR_FUNCTION = /^(rgb|hsl)a?\([^()]*\)$/i;

const NUMBER = /^(\d+\.?\d*|\.\d+)$/;

/** Quotes, comments, escapes and braces could hide a semicolon or a name. */
const HARD_TO_SPLIT = /["'\\{]|\/\*|url\(/i;

let parser: CanvasRenderingContext2D | undefined;

/** A colour as 0xRRGGBBAA, or undefined if it is not plainly one. */
export function parseColor(text: string): number | undefined {
  if (HEX.test(text)) {
    const digits = text.length <= 5 ? text.slice(1).replace(/./g, '$&$&') : text.slice(1);
    return parseInt(digits.padEnd(8, 'f'), 16);
  }
  if (!COLOR_FUNCTION.test(text)) return undefined;
  // A canvas parses a colour without working out any style. It keeps the old one if it cannot.
  parser ??= document.createElement('canvas').getContext('2d')!;
  parser.fillStyle = PLACEHOLDERS.fill;
  const unparsed = parser.fillStyle;
  parser.fillStyle = text;
  const parsed = parser.fillStyle;
  if (parsed === unparsed) return undefined;
  if (!parsed.startsWith('rgba(')) return HEX.test(parsed) ? parseColor(parsed) : undefined;
  const [red, green, blue, alpha] = parsed.slice(5, -1).split(',').map(Number);
  return ((red * 256 + green) * 256 + blue) * 256 + Math.round(alpha * 255);
}

function parseValue(name: ValueName, text: string): number | undefined {
  if (isColorName(name)) return parseColor(text);
  const number = name === 'stroke-width' ? text.replace(/px$/, '') : text;
  if (!NUMBER.test(number)) return undefined;
  return name === 'stroke-width' ? Number(number) : Math.min(1, Number(number));
}

/**
 * Moves one value into `values` if it can be, and returns what the look should say.
 * There is one column for each property, and the first value to come takes it.
 */
export function takeValue(name: string, text: string, values: OwnValues): string {
  if (!Object.hasOwn(PLACEHOLDERS, name) || Object.hasOwn(values, name)) return text;
  const value = parseValue(name as ValueName, text.trim());
  if (value === undefined) return text;
  values[name as ValueName] = value;
  return PLACEHOLDERS[name as ValueName];
}

/** The same for each declaration of a `style` attribute. */
export function takeDeclarations(style: string, values: OwnValues): string {
  if (HARD_TO_SPLIT.test(style)) return style;
  return style.replace(
    /(^|;)\s*([a-z-]+)\s*:([^;]*)/g,
    (_, before: string, name: string, text: string) =>
      `${before}${name}:${takeValue(name, text, values)}`,
  );
}
