/** Opens whatever a layer's `src` names. All but features become MapML elements, so the rest of the viewer knows one kind of content. */
import { toFeatureData, type FeatureData } from '../formats/feature-data.js';
import {
  detectFormat,
  formatNames,
  formatOfUrl,
  formatsOfType,
  longTexts,
  type Format,
  type FormatInput,
} from '../formats/format.js';
import type { JsonObject } from '../formats/geojson-reader.js';
import { decodeLongText, decodeText, type LongText } from '../markup/documents/encoding.js';
import { propertyText } from '../markup/features/feature-text.js';
import type { NativeStyle } from '../scene/scene.js';
import { warn } from '../support/warnings.js';
import { ACCEPT_MAPML, loadParser } from './network/documents.js';
import type { Network, Reply } from './network/network.js';

export interface LayerSource {
  url: string;
  /** What goes into the layer's shadow root. */
  elements: DocumentFragment;
  /** False for a MapML document, which replaces the layer's children entirely. */
  isData: boolean;
  data?: FeatureData;
  style?: NativeStyle;
  /** The name that the data gives itself. */
  name?: string;
}

const SNIFF_BYTES = 16_384;

export async function openLayerSource(
  layer: Element,
  src: string,
  network: Network,
  signal: AbortSignal,
  isRefresh: boolean,
): Promise<LayerSource> {
  const type = layer.getAttribute('type')?.trim() ?? '';
  const saysMapml = /mapml/i.test(type);
  const named = type && !saysMapml ? formatsOfType(type) : undefined;
  const byUrl = saysMapml ? undefined : formatOfUrl(src);
  if (named?.length === 0 && !byUrl)
    throw new Error(`type="${type}" is unknown; expected text/mapml, ${formatNames().join(', ')}`);

  let url = src;
  let download: Promise<Reply> | undefined;
  // A server that offers MapML as well as other things must be asked for it, and for nothing else, unless the author says otherwise.
  const accept = named
    ? type.includes('/')
      ? { Accept: type.split(';')[0] }
      : undefined
    : ACCEPT_MAPML;
  const reply = (): Promise<Reply> =>
    (download ??= network
      .get(src, 'layer', signal, accept, undefined, isRefresh)
      .then((got) => ((url = got.url), got)));

  const longText = async (): Promise<LongText> => {
    const { bytes, contentType } = await reply();
    const doubt =
      'its text is not UTF-8 and names no encoding, so it may look wrong; save it as UTF-8, or name its encoding as in type="text/csv; charset=windows-1251"';
    return decodeLongText(bytes, /charset=/i.test(type) ? type : contentType, signal, () =>
      warn(layer, doubt),
    );
  };

  let format: Format | undefined = named?.length === 1 ? named[0] : byUrl;
  if (!format) {
    if (!named && !/\.(\w*json|csv|tsv|kml|gpx)($|[?#])/i.test(src)) void loadParser();
    const { bytes, contentType } = await reply();
    const start = decodeText(bytes.subarray(0, SNIFF_BYTES), contentType);
    const isMapml = saysMapml || (/^\s*</.test(start) && /<mapml\b/i.test(start));
    format = isMapml
      ? undefined
      : (detectFormat(contentType, fileNameOf(src), start, named) ?? named?.[0]);
    if (!format)
      return {
        url,
        elements: await (await loadParser()).parseDocument(await longText(), url, signal),
        isData: false,
      };
  }

  const input: FormatInput = {
    get url() {
      return url;
    },
    layer,
    signal,
    bytes: async () => (await reply()).bytes,
    text: () => longText().then((text) => text.slice(0, text.length)),
    warn: (message) => warn(layer, message),
  };
  longTexts.set(input, longText);
  const result = await format.read(input);
  if (result?.type === 'TileSet' || result?.type === 'Style')
    return {
      url,
      isData: true,
      ...(await (
        await import('./services/tile-layers.js')
      ).openTiles(result, url, network, signal)),
    };
  const json = result as unknown as JsonObject;
  return {
    url,
    isData: true,
    elements: document.createDocumentFragment(),
    data: toFeatureData(json),
    name: propertyText(json.name ?? json.title),
  };
}

/** A dropped file's URL has no path, so its name rides in the fragment. */
function fileNameOf(url: string): string {
  return url.startsWith('blob:') ? url : url.replace(/[?#].*/, '');
}
