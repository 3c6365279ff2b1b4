/** What all services of features share: a few are fetched whole, and many by view. */
import { EXTRAS, type FeatureFile, type FileContext } from '../../formats/data-file.js';
import { crsMember, type JsonFeature } from '../../formats/geojson-reader.js';
import { gatherPages, type Page } from '../../formats/json/pages.js';
import type { Box } from '../../geometry/box.js';

/** More features than this are fetched by view. */
const FEW = 2000;

export const PAGE_SIZE = 1000;

const MAX_PAGES = 20;

export interface FeatureService {
  title?: string;
  /** The system of its features and boxes. Without one they are in degrees. */
  crs?: string;
  bounds: Box;
  /** NaN if the server does not say. */
  count: number;
  /** Its credits and styles. */
  elements: Element[];
  /** The first page of each of its layers. */
  urlsFor: (box?: Box) => string[];
  fetchPage: (url: string, context: FileContext) => Promise<Page<JsonFeature>>;
}

export async function openFeatures(
  service: FeatureService,
  context: FileContext,
): Promise<FeatureFile> {
  const { title: name, crs, bounds, count, elements, urlsFor } = service;
  const fetchAll = (
    url: string,
    signal: AbortSignal,
    warn: FileContext['warn'],
  ): ReturnType<typeof gatherPages<JsonFeature>> => {
    const fetchPage = (address: string): Promise<Page<JsonFeature>> =>
      service.fetchPage(address, { ...context, signal });
    return fetchPage(url).then((first) => gatherPages(first, fetchPage, MAX_PAGES, warn));
  };
  const collection: FeatureFile = {
    type: 'FeatureCollection',
    name,
    features: [],
    ...crsMember(crs),
  };
  if (count <= FEW) {
    const layers = await Promise.all(
      urlsFor().map((url) => fetchAll(url, context.signal, context.warn)),
    );
    if (!layers.some(({ isPartial }) => isPartial))
      return {
        ...collection,
        features: layers.flatMap(({ features }) => features),
        [EXTRAS]: { elements },
      };
  }

  let known = new Map<string, JsonFeature>();
  const warnOfCap = (): void =>
    context.warn(
      `only some of the features in view are shown, since there are more than the server gives in ${MAX_PAGES} pages, which is the limit; the rest show when the map is zoomed in`,
    );
  const within = async (
    boxes: Box[],
    signal: AbortSignal,
  ): Promise<{ features: JsonFeature[]; isPartial: boolean }> => {
    const replies = await Promise.all(
      boxes.flatMap((box) =>
        urlsFor(box).map(async (url, layer) => ({
          layer,
          ...(await fetchAll(url, signal, warnOfCap)),
        })),
      ),
    );
    const found = new Map<string, JsonFeature>();
    for (const { layer, features } of replies)
      for (const feature of features) {
        // Some servers number the features of each reply afresh, so an id alone does not tell one.
        const key = `${layer} ${JSON.stringify([feature.id, feature.properties, JSON.stringify(feature.geometry)?.slice(0, 120)])}`;
        found.set(key, known.get(key) ?? feature);
      }
    known = found;
    return { features: [...found.values()], isPartial: replies.some(({ isPartial }) => isPartial) };
  };
  return { ...collection, [EXTRAS]: { elements, index: { bounds, within } } };
}
