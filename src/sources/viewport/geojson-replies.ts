/** GeoJSON where MapML was expected: replies to features and query links. */
import { geographyOfCrs, loadSystem } from '../../crs/epsg.js';
import { PLATE_CARREE } from '../../crs/geography.js';
import {
  crsName,
  isObject,
  listFeatures,
  parseJson,
  readFeatureGeometry,
} from '../../formats/geojson-reader.js';
import { featureElement, geometryElement, propertyTable } from '../../formats/geojson-to-mapml.js';
import { stringsFor } from '../../locale/strings.js';
import { GeometryError } from '../../markup/features/coordinates.js';
import { captionOf } from '../../markup/features/feature-text.js';
import type { Geometry } from '../../markup/features/geometry.js';
import { absoluteUrl, isHttp } from '../../markup/documents/origin.js';
import { warn } from '../../support/warnings.js';
import { textOf, type Reply } from '../network/network.js';
import type { SourceHost } from '../source.js';

/** How many pages of an OGC API Features reply are fetched for one view. */
const MAX_PAGES = 20;

export function isJson({ contentType, bytes }: Reply): boolean {
  return /^\s*\{/.test(textOf({ bytes: bytes.subarray(0, 256), contentType } as Reply));
}

function firstPosition(geometry: Geometry): number[] {
  return 'members' in geometry
    ? (geometry.members.map(firstPosition)[0] ?? [])
    : (geometry.paths[0]?.numbers.slice(0, 2) ?? []);
}

/** A `map-feature` for each feature. Numbers in no system that we know, or too large for degrees, are taken as the map's pcrs. */
export function featureElements(json: unknown, link: Element): HTMLElement[] {
  const { features, placeOf } = listFeatures(json);
  const name = crsName(json);
  const geography = name === undefined ? undefined : geographyOfCrs(name);
  const words = stringsFor(link);
  return features.flatMap((feature, index) => {
    try {
      const geometry = readFeatureGeometry(
        feature,
        placeOf(index),
        geography === PLATE_CARREE ? undefined : geography,
      );
      const [x, y] = geometry ? firstPosition(geometry) : [];
      const isProjected =
        (name !== undefined && !geography) || Math.abs(x) > 180 || Math.abs(y) > 90;
      const element = featureElement(
        captionOf(feature),
        geometry && geometryElement(geometry),
        propertyTable(feature.properties, words),
      );
      element.children[1].setAttribute('cs', isProjected ? 'pcrs' : 'gcrs');
      return [element];
    } catch (error) {
      if (!(error instanceof GeometryError)) throw error;
      warn(link, `a feature is not drawn: ${error.message}`);
      return [];
    }
  });
}

/** The features of a reply and of the pages that its `next` links lead to. */
export async function fetchFeaturePages(
  first: Reply,
  { element, network }: SourceHost,
  signal: AbortSignal,
): Promise<DocumentFragment> {
  const fragment = document.createDocumentFragment();
  const seen = new Set([first.url]);
  for (let reply = first; ;) {
    const json = parseJson(textOf(reply));
    await loadSystem(crsName(json) ?? 'CRS84').catch(() => {});
    for (const feature of featureElements(json, element)) fragment.append(feature);
    const links: unknown[] = isObject(json) && Array.isArray(json.links) ? json.links : [];
    const href = links
      .filter(isObject)
      .find(({ rel, type }) => rel === 'next' && !String(type).includes('html'))?.href;
    const next = typeof href === 'string' ? absoluteUrl(href, reply.url) : undefined;
    if (!isHttp(next) || seen.has(next)) return fragment;
    if (seen.size === MAX_PAGES) {
      warn(
        element,
        `only the first ${MAX_PAGES} pages of features are shown, which is the limit; ask for more in each with a "limit" parameter`,
      );
      return fragment;
    }
    seen.add(next);
    reply = await network.get(next, 'features', signal);
  }
}
