/** Parses a large FeatureCollection a piece at a time. In one go, 100,000 features would hold the page for most of a second. */
import type { LongText } from '../markup/documents/encoding.js';
import { Slices } from '../support/scheduling.js';
import { isObject, parseJson } from './geojson-reader.js';

const PIECE_CHARACTERS = 131_072;

/** How many likely ends of a feature may prove false before the rest is parsed whole. */
const MAX_TRIES = 32;

/** Gives what `parseJson` would, errors included. */
export async function parseCollection(text: LongText, signal: AbortSignal): Promise<unknown> {
  const whole = (): unknown => parseJson(text.slice(0, text.length));
  const opening = /"features"\s*:\s*\[(?=\s*\{\s*("\w+"))/.exec(text.slice(0, PIECE_CHARACTERS));
  if (!opening) return whole();
  const start = opening.index + opening[0].length;
  const between = new RegExp(`\\}\\s*,(?=\\s*\\{\\s*${opening[1]})`, 'g');
  const slices = new Slices(signal);
  const features: unknown[] = [];
  let end = start;
  for (let piece; (piece = pieceFrom(text, end, between)); end = piece.end) {
    for (const feature of piece.features) features.push(feature);
    if (slices.isOver) await slices.next();
  }
  // A marker stands for the pieces, to show that the list they came from is the collection's own.
  const marker = Math.random();
  try {
    const json = parseJson(`${text.slice(0, start)}${marker},${text.slice(end, text.length)}`);
    if (isObject(json) && Array.isArray(json.features) && json.features[0] === marker)
      return { ...json, features: features.concat(json.features.slice(1)) };
  } catch {
    // The message must give the fault's place in the real text.
  }
  return whole();
}

/** Text that starts where a feature does, and parses as a list, ends where one does. */
function pieceFrom(
  text: LongText,
  start: number,
  between: RegExp,
): { features: unknown[]; end: number } | undefined {
  let ahead = text.slice(start, start + 2 * PIECE_CHARACTERS);
  for (
    let tries = 0, from = PIECE_CHARACTERS;
    tries < MAX_TRIES;
    tries++, from = between.lastIndex
  ) {
    for (between.lastIndex = from; !between.test(ahead); between.lastIndex = from) {
      if (start + ahead.length === text.length) return undefined;
      ahead = text.slice(start, start + 2 * ahead.length);
    }
    try {
      return {
        features: JSON.parse(`[${ahead.slice(0, between.lastIndex - 1)}]`) as unknown[],
        end: start + between.lastIndex,
      };
    } catch {
      // That was inside a feature.
    }
  }
  return undefined;
}
