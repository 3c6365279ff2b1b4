import { gpx, kml } from '@tmcw/togeojson';
import type { FeatureCollection } from 'geojson';
import { serverMessage } from '../markup/documents/server-message.js';
import { parseInertXml } from '../support/trusted-types.js';
import { excerpt } from '../support/warnings.js';
import { isObject } from './geojson-reader.js';

/** What the converter adds for its own bookkeeping, and no visitor wants in a popup. */
const INTERNAL =
  /^(_gpxType|coordinateProperties|styleUrl|styleHash|styleMapHash|icon(-.*)?|label-.*)$/;

export function readXml(text: string, kind: 'kml' | 'gpx'): FeatureCollection {
  // The text is decoded already, whatever its declaration says.
  const document = parseInertXml(text.trim().replace(/^<\?xml[^>]*>/, ''));
  const error = document.querySelector('parsererror');
  if (error)
    throw new Error(
      `it is not well-formed XML: ${excerpt((error.querySelector('div') ?? error).textContent, 200)}`,
    );
  const collection = (kind === 'kml' ? kml(document) : gpx(document)) as FeatureCollection;
  for (const feature of collection.features) {
    const entries = Object.entries(feature.properties ?? {}).filter(([key]) => !INTERNAL.test(key));
    feature.properties = Object.fromEntries(
      entries.map(([key, value]) => [
        key,
        isObject(value) && value['@type'] === 'html'
          ? serverMessage(String(value.value), Infinity)
          : value,
      ]),
    );
  }
  const name = document
    .querySelector(kind === 'kml' ? 'Document > name' : 'metadata > name')
    ?.textContent.trim();
  return name ? Object.assign(collection, { name }) : collection;
}
