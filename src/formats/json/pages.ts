/** Replies that come a page at a time. */
import { absoluteUrl, isHttp } from '../../markup/documents/origin.js';
import { isObject, type JsonObject } from '../geojson-reader.js';

export const ACCEPT_FEATURES = {
  Accept: 'application/geo+json, application/json;q=0.9, */*;q=0.1',
};

/** Where the features after these `count` are, by an OGC API link or by ArcGIS's offset. */
export function nextPage(json: JsonObject, url: string, count: number): string | undefined {
  const links = Array.isArray(json.links) ? json.links.filter(isObject) : [];
  const href = links.find(
    ({ rel, type }) => rel === 'next' && !String(type).includes('html'),
  )?.href;
  if (typeof href === 'string') {
    const linked = absoluteUrl(href, url);
    if (!isHttp(linked)) return undefined;
    // MapServer 8.0 leaves the box out of its link, which then pages through other features.
    const box = /[?&](bbox=[^&#]*)/.exec(url)?.[1];
    return box && /[?&]offset=/.test(linked) && !linked.includes('bbox=')
      ? `${linked}&${box}`
      : linked;
  }
  const isCut = [json, json.properties].some(
    (part) => isObject(part) && part.exceededTransferLimit === true,
  );
  if (!isCut || !count || !/^http.*(\/query\b|[?&](where|f)=)/i.test(url)) return undefined;
  const next = new URL(url);
  next.searchParams.set(
    'resultOffset',
    String(Number(next.searchParams.get('resultOffset')) + count),
  );
  return next.href;
}

export interface Page<Feature> {
  features: Feature[];
  next?: string;
  /** Its first feature as it was sent. A server that ignores the offset sends the same one again. */
  signature?: string;
}

/** Follows pages until they end. `isPartial` says that there were more, which could not be had or lie past the limit. */
export async function gatherPages<Feature>(
  first: Page<Feature>,
  fetchPage: (url: string) => Promise<Page<Feature>>,
  maxPages: number,
  warn: (message: string) => void,
): Promise<{ features: Feature[]; isPartial: boolean }> {
  const features = first.features.slice();
  const seen = new Set<string>();
  for (let page = first; page.next && !seen.has(page.next);) {
    if (seen.add(page.next).size === maxPages) {
      warn(
        `only the first ${maxPages} pages of features are shown, which is the limit; ask for more in each with a "limit" parameter, or for fewer features`,
      );
      return { features, isPartial: true };
    }
    const previous = page;
    page = await fetchPage(page.next);
    if (page.signature && page.signature === previous.signature) {
      warn(
        `the server has more features, but gives only the first ${features.length}, and no later pages`,
      );
      return { features, isPartial: true };
    }
    for (const feature of page.features) features.push(feature);
  }
  return { features, isPartial: false };
}

/** Only an offset can be ignored, so a page that was reached by a link needs none. */
export function signatureOf(json: JsonObject): string | undefined {
  return json.links ? undefined : JSON.stringify((json.features as unknown[] | undefined)?.[0]);
}
