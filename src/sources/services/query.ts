import type { Point } from '../../geometry/box.js';
import { parseJson } from '../../formats/geojson-reader.js';
import { geometryElement } from '../../formats/geojson-to-mapml.js';
import { sanitize } from '../../markup/documents/gate.js';
import { fillTemplate } from '../../markup/links/template.js';
import type { TemplatedLink } from '../../markup/links/templated-link.js';
import { partOf } from '../../markup/tree.js';
import { messageOf, warn } from '../../support/warnings.js';
import type { View } from '../../view/view.js';
import { requestFrame } from '../request-frame.js';
import { readDocument } from '../network/documents.js';
import { featureElements } from '../viewport/geojson-replies.js';
import { textOf, type Network, type Reply } from '../network/network.js';

/** One page of a query's popup. */
export interface QueryResult {
  link: Element;
  url: string;
  feature: Element;
  /** The metas and styles that came with it. */
  context: Element[];
  /** What the popup shows. It has passed the gate. */
  content: ParentNode | null;
}

/** Asks one query link about a place. A failure is reported and gives no results. */
export async function query(
  element: Element,
  link: TemplatedLink,
  click: Point,
  view: View,
  network: Network,
  signal: AbortSignal,
): Promise<QueryResult[]> {
  const frame = requestFrame(view.camera.with({ center: click, bearing: 0, pitch: 0 }));
  const url = fillTemplate(link.template!, { ...frame, click });
  try {
    const reply = await network.get(url, 'query', signal);
    const elements = await readElements(reply, element, signal);
    const context =
      elements?.filter(({ localName }) =>
        ['map-meta', 'map-style', 'map-base'].includes(localName),
      ) ?? [];
    const pages = elements
      ?.filter(({ localName }) => localName === 'map-feature')
      .map((feature) => ({
        feature,
        content: partOf(feature, 'map-properties') ?? partOf(feature, 'map-featurecaption'),
      }));
    return (pages ?? readPage(reply)).map(({ feature, content }) => ({
      link: element,
      url: reply.url,
      feature: placed(feature, click),
      context,
      content,
    }));
  } catch (error) {
    if (!signal.aborted) warn(element, `could not load ${url}: ${messageOf(error)}`);
    return [];
  }
}

/** The reply as MapML elements, or undefined if it is to be shown as a page. */
async function readElements(
  reply: Reply,
  link: Element,
  signal: AbortSignal,
): Promise<Element[] | undefined> {
  const isMapml = reply.contentType.startsWith('text/mapml');
  try {
    if (/^application\/(geo\+?)?json/.test(reply.contentType))
      return featureElements(parseJson(textOf(reply)), link);
    return isMapml || /<mapml\b/i.test(textOf(reply))
      ? [...(await readDocument(reply, signal)).children]
      : undefined;
  } catch (error) {
    if (isMapml) throw error;
    return undefined;
  }
}

function readPage(reply: Reply): { feature: Element; content: ParentNode }[] {
  const text = textOf(reply);
  const content = document.createDocumentFragment();
  if (/^text\/plain|json/.test(reply.contentType))
    content.append(Object.assign(document.createElement('pre'), { textContent: text }));
  else content.append(sanitize(text, reply.url, true));
  const isBlank =
    !content.querySelector('img') &&
    [...content.childNodes].every(
      (node) => node instanceof HTMLStyleElement || !node.textContent?.trim(),
    );
  return isBlank ? [] : [{ feature: document.createElement('map-feature'), content }];
}

/** Gives a feature with no geometry a point at the click. */
function placed(feature: Element, click: Point): Element {
  const existing = partOf(feature, 'map-geometry');
  if (existing?.textContent.trim()) return feature;
  existing?.remove();
  const geometry = document.createElement('map-geometry');
  geometry.setAttribute('cs', 'pcrs');
  geometry.append(geometryElement({ type: 'Point', paths: [{ numbers: click, spans: [] }] }));
  feature.append(geometry);
  return feature;
}
