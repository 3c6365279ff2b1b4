/** Tile sets and MapLibre styles as a layer's `src`. Loaded on demand. */
import { OSMTILE } from '../../crs/built-in.js';
import { unwrapDegrees } from '../../crs/degree-box.js';
import { readTileJson } from '../../formats/json/tilejson.js';
import type { StyleDocument, TileSet } from '../../formats/format.js';
import { isObject, parseJson, type JsonObject } from '../../formats/geojson-reader.js';
import { propertyText } from '../../markup/features/feature-text.js';
import { markupElement } from '../../markup/element.js';
import { sanitize } from '../../markup/documents/gate.js';
import { absoluteTemplate } from '../../markup/documents/origin.js';
import { nameIn } from '../../markup/tree.js';
import type { NativeSource, NativeStyle, TileLoader } from '../../scene/scene.js';
import { textOf, type Network } from '../network/network.js';
import { archiveLoader, isVectorArchive, openArchive, urlLoader } from '../vector/tile-data.js';

/** Tile servers without a stated limit seldom go deeper than these. Past them, tiles are scaled up. */
const DEFAULT_MAX_ZOOM = { image: 19, vector: 14 };

const PALETTE = ['#4477aa', '#228833', '#ee6677', '#ccbb44', '#66ccee', '#aa3377'];

interface Opened {
  elements: DocumentFragment;
  style?: NativeStyle;
  name?: string;
}

export async function openTiles(
  result: TileSet | StyleDocument,
  url: string,
  network: Network,
  signal: AbortSignal,
): Promise<Opened> {
  const elements = document.createDocumentFragment();
  if (result.type === 'TileSet') {
    const tiles = result.url.includes('{z}')
      ? result
      : { ...(await describeArchive(result.url, network)), ...result };
    elements.append(...credit([tiles.attribution], url), ...tileMarkup(tiles));
    return { elements };
  }
  const { style, attributions } = await resolveStyle(result.style, url, network, signal);
  elements.append(
    markupElement('map-meta', { name: 'projection', content: 'OSMTILE' }),
    ...credit(attributions, url),
  );
  return {
    elements,
    style,
    name: typeof result.style.name === 'string' ? result.style.name : undefined,
  };
}

async function describeArchive(
  url: string,
  network: Network,
): Promise<Omit<TileSet, 'type' | 'url'> & { loadTile: TileLoader }> {
  const archive = await openArchive(network, url);
  const header = await archive.getHeader();
  const { attribution, layers } = readTileJson(
    { ...((await archive.getMetadata()) as JsonObject), tiles: [url] },
    url,
  );
  const bounds = [header.minLon, header.minLat, header.maxLon, header.maxLat];
  return {
    isVector: isVectorArchive(header),
    minZoom: header.minZoom,
    maxZoom: header.maxZoom,
    bounds,
    attribution,
    layers,
    loadTile: archiveLoader(archive),
  };
}

function credit(attributions: unknown[], base: string): Element[] {
  const fragments = [...new Set(attributions)]
    .filter((html) => typeof html === 'string')
    .map((html) => sanitize(html, base));
  const title = fragments
    .map((fragment) => nameIn(fragment as unknown as Element))
    .filter(Boolean)
    .join(' · ');
  const href = fragments
    .map((fragment) => fragment.querySelector('a')?.getAttribute('href'))
    .find(Boolean);
  return title ? [markupElement('map-link', { rel: 'license', title, ...(href && { href }) })] : [];
}

function tileMarkup({
  url,
  isVector,
  minZoom = 0,
  maxZoom = DEFAULT_MAX_ZOOM[isVector ? 'vector' : 'image'],
  bounds,
  layers = [],
}: TileSet): Element[] {
  const input = (name: string, attributes: Record<string, string>): Element =>
    markupElement('map-input', { name, ...attributes });
  const [west, south, east, north] =
    Array.isArray(bounds) && bounds.length === 4
      ? unwrapDegrees(bounds.map(Number))
      : [-180, -90, 180, 90];
  // Limits in degrees would need inputs of their own, so they are given in columns and rows of level 0.
  const [[left, top], [right, bottom]] = [
    [west, north],
    [east, south],
  ]
    .map(([lon, lat]) => OSMTILE.project([lon, lat]))
    .map(([x, y]) =>
      [0.5 + x / OSMTILE.width, 0.5 - y / OSMTILE.width].map((value) => value * 256),
    );
  const isTemplate = url.includes('{z}');
  const type = isTemplate
    ? isVector
      ? 'application/vnd.mapbox-vector-tile'
      : 'image/*'
    : 'application/pmtiles';
  const extent = markupElement(
    'map-extent',
    { units: 'OSMTILE', checked: '', hidden: '' },
    markupElement('map-meta', {
      name: 'zoom',
      content: `min=${isVector && minZoom ? minZoom + 1 : minZoom},max=${OSMTILE.maxZoom}`,
    }),
    markupElement('map-meta', {
      name: 'extent',
      content: `zoom=0,top-left-x=${left},top-left-y=${top},bottom-right-x=${right},bottom-right-y=${bottom}`,
    }),
    input('z', {
      type: 'zoom',
      min: String(minZoom),
      max: String(maxZoom),
      value: String(OSMTILE.maxZoom),
    }),
    input('x', {
      type: 'location',
      units: 'tilematrix',
      axis: 'column',
      min: String(left * 2 ** 16),
      max: String(right * 2 ** 16 - 0.5),
    }),
    input('y', {
      type: 'location',
      units: 'tilematrix',
      axis: 'row',
      min: String(top * 2 ** 16),
      max: String(bottom * 2 ** 16 - 0.5),
    }),
    markupElement('map-link', {
      rel: 'tile',
      type,
      tref: url
        .replace('{-y}', '{y}')
        .replace('{s}', 'a')
        .replace(/\{(r|ratio)\}/, ''),
      ...(url.includes('{-y}') && { tms: '' }),
    }),
  );
  return layers.length
    ? [
        extent,
        markupElement(
          'map-style',
          { type: 'application/json' },
          JSON.stringify(plainLayers(layers)),
        ),
      ]
    : [extent];
}

/** The engine finds no tiles in bounds that cross the antimeridian, so those go right round instead. */
function withEngineBounds(source: JsonObject): JsonObject {
  if (!Array.isArray(source.bounds)) return source;
  const [west, south, east, north] = unwrapDegrees(source.bounds.map(Number));
  return west < -180 || east > 180 ? { ...source, bounds: [-180, south, 180, north] } : source;
}

/** Enough to see what is in vector tiles that the author has not styled. */
function plainLayers(names: string[]): JsonObject[] {
  return names.flatMap((name, index) => {
    const color = PALETTE[index % PALETTE.length];
    const layer = (type: string, geometry: string[], paint: JsonObject): JsonObject => ({
      type,
      'source-layer': name,
      filter: ['in', ['geometry-type'], ['literal', geometry]],
      paint,
    });
    return [
      layer('fill', ['Polygon'], { 'fill-color': color, 'fill-opacity': 0.2 }),
      layer('line', ['Polygon', 'LineString'], { 'line-color': color }),
      layer('circle', ['Point'], { 'circle-color': color, 'circle-radius': 3 }),
    ];
  });
}

/** Makes a style's URLs absolute, and routes its tiles through our network. */
async function resolveStyle(
  json: JsonObject,
  base: string,
  network: Network,
  signal: AbortSignal,
): Promise<{ style: NativeStyle; attributions: unknown[] }> {
  if (!isObject(json.sources) || !Array.isArray(json.layers))
    throw new Error('it is not a MapLibre style; expected "sources" and "layers"');
  const absolute = (url: unknown): string => absoluteTemplate(String(url), base);
  const resolveSource = async ({ url, ...source }: JsonObject): Promise<NativeSource> => {
    if (typeof source.data === 'string')
      return {
        ...source,
        data: parseJson(textOf(await network.get(absolute(source.data), 'resource', signal))),
      };
    if (source.type === 'image') return { ...source, url: absolute(url) };
    if (url === undefined && !source.tiles) return source;
    const address =
      url === undefined ? undefined : absolute(propertyText(url).replace(/^pmtiles:\/\//, ''));
    const fetchTileJson = async (): Promise<TileSet> =>
      network
        .get(address!, 'resource', signal)
        .then((reply) => readTileJson(parseJson(textOf(reply)) as JsonObject, reply.url));
    const tiles: Partial<TileSet> & { loadTile?: TileLoader } = !address
      ? readTileJson(source, base)
      : /^pmtiles:|\.pmtiles($|\?)/.test(String(url))
        ? await describeArchive(address, network)
        : await fetchTileJson();
    const stated = Object.entries({
      minzoom: tiles.minZoom,
      maxzoom: tiles.maxZoom,
      bounds: tiles.bounds,
      attribution: tiles.attribution,
    }).filter(([, value]) => value !== undefined);
    const known = withEngineBounds({ ...Object.fromEntries(stated), ...source });
    const template = tiles.url?.replace(/\{ratio\}/, '') ?? '';
    // Templates with a quadkey or a bounding box are left to the engine.
    if (/\{(?![zxy]\}|-y\})/.test(template)) return { ...known, tiles: [template] };
    const fill = (zoom: number, column: number, row: number): string =>
      template.replace(/\{(z|x|y|-y)\}/g, (_, name: string) =>
        String({ z: zoom, x: column, y: row }[name] ?? 2 ** zoom - 1 - row),
      );
    return {
      ...known,
      scheme: 'xyz',
      loadTile: tiles.loadTile ?? urlLoader(network, fill),
    };
  };
  const sources = await Promise.all(
    Object.entries(json.sources).map(
      async ([name, source]) =>
        [name, await resolveSource(isObject(source) ? source : {})] as const,
    ),
  );
  const sprite = Array.isArray(json.sprite)
    ? json.sprite.filter(isObject).map(({ id, url }) => ({ id: String(id), url: absolute(url) }))
    : json.sprite
      ? absolute(json.sprite)
      : undefined;
  return {
    style: {
      sources: Object.fromEntries(sources),
      layers: json.layers.filter(isObject),
      glyphs: json.glyphs ? absolute(json.glyphs) : undefined,
      sprite,
    },
    attributions: sources.map(([, { attribution }]) => attribution),
  };
}
