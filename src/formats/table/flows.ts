/** A table whose rows go from one place to another gives lines. */
import type { Locator } from './locator.js';

const FROM = /^(from|orig(in|en|ine)?|o|start|source|src|depart(ure)?|dep|von)$/;
const TO = /^(to|dest(ination|ino)?|dst|end|target|arrival|arr|nach)$/;

/** @param places Ways of placing a row, each with what is left of its columns' names. */
export function flowLocator(places: Locator[]): Locator[] {
  const [from, to] = [FROM, TO].map((pattern) =>
    places.find(
      ({ stem = '', isPlausible }) => isPlausible && pattern.test(stem.replace('station', '')),
    ),
  );
  if (!from || !to) return [];
  const locate: Locator['locate'] = (row) => {
    const [start, end] = [from.locate(row), to.locate(row)];
    if (start?.type !== 'Point' || end?.type !== 'Point') return undefined;
    return { type: 'LineString', coordinates: [start.coordinates, end.coordinates] };
  };
  return [{ ...from, columns: [...from.columns, ...to.columns], score: from.score + 3, locate }];
}
