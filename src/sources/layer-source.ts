/** Opens whatever a layer's `src` names. All but features become MapML elements, so the rest of the viewer knows one kind of content. */
import { DataFile, EXTRAS, type FeatureFile, type FileContext } from '../formats/data-file.js';
import { toFeatureData, type FeatureData } from '../formats/feature-data.js';
import { formatNames, formatOfUrl, formatsOfType } from '../formats/format.js';
import { readFile } from '../formats/read-file.js';
import { propertyText } from '../markup/features/feature-text.js';
import type { NativeStyle } from '../scene/scene.js';
import { warn } from '../support/warnings.js';
import { ACCEPT_MAPML, loadParser } from './network/documents.js';
import type { Network } from './network/network.js';
import type { ViewedFile } from './viewport/viewed-file.js';

export interface LayerSource {
  url: string;
  /** What goes into the layer's shadow root. */
  elements: DocumentFragment;
  /** False for a MapML document, which replaces the layer's children entirely. */
  isData: boolean;
  data?: FeatureData;
  /** In place of `data`, for a file that is read by view. */
  viewed?: ViewedFile;
  style?: NativeStyle;
  /** The name that the data gives itself. */
  name?: string;
}

export function fileContext(
  layer: Element,
  network: Network,
  signal: AbortSignal,
  isFresh = false,
): FileContext {
  return {
    layer,
    signal,
    warn: (message) => warn(layer, message),
    fetch: (url, options) =>
      network.get(url, 'layer', options?.signal ?? signal, { ...options, isFresh }),
  };
}

/** A dropped file's URL has no path, so its name rides in the fragment. */
function nameAndPart(src: string): { name: string; part?: string } {
  const [address, ...fragments] = src.split('#').map((text, index) => {
    try {
      return index ? decodeURIComponent(text) : text;
    } catch {
      return text;
    }
  });
  const isDropped = address.startsWith('blob:') && /\.\w+$/.test(fragments[0] ?? '');
  return { name: isDropped ? fragments.shift()! : address.split('?')[0], part: fragments[0] };
}

export async function openLayerSource(
  layer: Element,
  src: string,
  network: Network,
  signal: AbortSignal,
  isRefresh: boolean,
): Promise<LayerSource> {
  const type = layer.getAttribute('type')?.trim() ?? '';
  const saysMapml = /mapml/i.test(type);
  const byType = type ? formatsOfType(type) : [];
  const byUrl = saysMapml ? undefined : formatOfUrl(src);
  if (type && !saysMapml && !byType.length && !byUrl)
    throw new Error(`type="${type}" is unknown; expected text/mapml, ${formatNames().join(', ')}`);
  const named = byUrl && byType.length !== 1 ? [byUrl] : type ? byType : undefined;

  // A server that offers MapML as well as other things must be asked for it, and for nothing else, unless the author says otherwise.
  const wantsMapml = saysMapml || !type;
  const headers = wantsMapml
    ? ACCEPT_MAPML
    : type.includes('/')
      ? { Accept: type.split(';')[0] }
      : undefined;
  const origin = { url: src, headers, ...nameAndPart(src) };
  if (wantsMapml && !byUrl && !formatsOfType(origin.name.replace(/.*\./, '')).length)
    void loadParser();
  const file = new DataFile(fileContext(layer, network, signal, isRefresh), origin);
  const result = await readFile(file, named);
  const { url } = file;

  if (result instanceof DataFile) {
    const [{ parseDocument }, text] = await Promise.all([loadParser(), result.longText()]);
    return { url, elements: await parseDocument(text, url, signal), isData: false };
  }
  if (result?.type === 'TileSet' || result?.type === 'Style') {
    const { openTiles } = await import('./services/tile-layers.js');
    return { url, isData: true, ...(await openTiles(result, url, network, signal)) };
  }
  const json = result as FeatureFile;
  const data = await toFeatureData(json, layer.getAttribute('crs'), signal);
  const elements = document.createDocumentFragment();
  const { index, elements: extras = [] } = json[EXTRAS] ?? {};
  elements.append(...extras);
  const viewed =
    index && new (await import('./viewport/viewed-file.js')).ViewedFile(index, data, layer);
  const name = propertyText(json.name ?? json.title);
  return { url, isData: true, elements, name, ...(viewed ? { viewed } : { data }) };
}
