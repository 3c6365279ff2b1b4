/** Latitudes and longitudes, as people and instruments write them. */

/** `O` is west in the Romance languages and east in the Germanic ones. */
export type Compass = 'N' | 'S' | 'E' | 'W' | 'O';

const COMPASS_WORDS: [Compass, RegExp][] = [
  ['N', /^(n|north|nord|norte|noord|nb|с|сш|北[緯纬]?|북위?)$/],
  ['S', /^(s|south|s[uü]d|sur|sul|z|zuid|zb|ю|юш|南[緯纬]?|남위?)$/],
  ['E', /^(e|east|este?|l|leste|o?ost|öst|ø|ö|ol|в|вд|[東东][経經经]?|동경?)$/],
  ['W', /^(w|west|oeste|ouest|ovest|v|vest|wl|з|зд|西[経經经]?|서경?)$/],
  ['O', /^o$/],
];

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

const MAX_LENGTH = 80;

export function compassOf(word: string): Compass | undefined {
  const letters = word.toLowerCase().replace(/[\s.]/g, '');
  return COMPASS_WORDS.find(([, pattern]) => pattern.test(letters))?.[0];
}

export interface Angle {
  /** With the sign that was written, and not that of the compass letter. */
  degrees: number;
  compass?: Compass;
}

/** Undefined if the text is not an angle. */
export function readAngle(written: string): Angle | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  if (DECIMAL.test(written)) return { degrees: Number(written) };
  const text = written
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–—]/g, '-')
    .replace(/^\((.*)\)$|^(.*)-$/, '-$1$2')
    .replace(/(\d),(?=\d)/g, '$1.')
    .replace(/Â?[°º˚⁰\ufffd]|度|deg(rees?)?|(?<=\d)[do*](?=\s*\d)/gi, '°')
    .replace(/''|′′|’’|´´|[″”“秒]|sec|(?<=\dm\s*[\d.]+)s/g, '"')
    .replace(/[′’‘´`ʹʼ分]|min|(?<=°\s*[\d.]+)m/g, "'")
    // Surveyors write the mark above the decimal point.
    .replace(/([°'"])(\.\d+)/, '$2$1')
    .trim();
  if (DECIMAL.test(text)) return { degrees: Number(text) };
  const [, before, sign, body, after] =
    /^(\p{L}[\p{L}.]*)?\s*([-+])?\s*(\d[\d.°'":\s-]*?)\s*(\p{L}[\p{L}. ]*)?$/u.exec(text) ?? [];
  const compass = compassOf(before ?? after ?? '');
  if (!body || (before && after) || ((before ?? after) && !compass)) return undefined;
  const degrees = sumOf(partsOf(body, compass !== undefined));
  return Number.isNaN(degrees)
    ? undefined
    : { degrees: sign === '-' ? -degrees : degrees, compass };
}

/** Degrees, then any minutes and seconds. Forms that could be something else need a compass letter. */
function partsOf(body: string, hasCompass: boolean): string[] {
  // GPS receivers write 4525.500 and pilots 452530, and some typists 45.25.30.
  const packed =
    /^(\d{2,3})(\d\d(?:\.\d+)?)$|^(\d{2,3})(\d\d)(\d\d(?:\.\d+)?)$|^(\d+)\.(\d\d?)\.(\d\d?(?:\.\d+)?)$/.exec(
      body,
    );
  if (packed && hasCompass) return packed.slice(1).filter(Boolean);
  if (body.includes('-') && !hasCompass) return [];
  const parts = body.split(/[°'":\s-]+/).filter(Boolean);
  return parts.length === 2 && /^[^']*"$/.test(body) ? [parts[0], '0', parts[1]] : parts;
}

/** NaN unless only the last part has a fraction, and none past the first is over 60. */
export function sumOf(parts: string[]): number {
  const numbers = parts.map(Number);
  const isSound = numbers.every(
    (number, index) =>
      (index === numbers.length - 1 || Number.isInteger(number)) && (!index || number <= 60),
  );
  const [degrees, minutes = 0, seconds = 0] = numbers;
  return isSound && parts.length <= 3 ? degrees + minutes / 60 + seconds / 3600 : NaN;
}
