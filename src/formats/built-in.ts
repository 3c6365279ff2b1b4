/** The formats that come with the viewer. Each reader that needs a library loads when it is first used. */
import type { GeoJSON } from 'geojson';
import { absoluteTemplate } from '../markup/documents/origin.js';
import { longTextOf, registerFormat, type FormatInput, type TileSet } from './format.js';
import { isObject, parseJson, type JsonObject } from './geojson-reader.js';

const JSON_TYPES = ['application/json'];

const LARGE_TEXT = 1_000_000;

const isJsonWith =
  (pattern: RegExp) =>
  (start: string): boolean =>
    /^\s*\{/.test(start) && pattern.test(start);

async function readJson(input: FormatInput): Promise<JsonObject> {
  const text = await longTextOf(input);
  const json =
    text.length > LARGE_TEXT
      ? await (await import('./large-collection.js')).parseCollection(text, input.signal)
      : parseJson(text.slice(0, text.length));
  if (!isObject(json)) throw new Error('it is not a JSON object');
  return json;
}

const isVectorUrl = (url: string): boolean => /\.(pbf|mvt)($|\?)/i.test(url);

export function readTileJson(json: JsonObject, url: string): TileSet {
  const [template] = Array.isArray(json.tiles) ? (json.tiles as unknown[]) : [];
  if (typeof template !== 'string')
    throw new Error('its TileJSON has no "tiles"; expected a list of URL templates');
  const layers = Array.isArray(json.vector_layers)
    ? json.vector_layers.filter(isObject).map(({ id }) => String(id))
    : undefined;
  return {
    type: 'TileSet',
    url: absoluteTemplate(json.scheme === 'tms' ? template.replace('{y}', '{-y}') : template, url),
    isVector: layers !== undefined || json.format === 'pbf' || isVectorUrl(template),
    minZoom: json.minzoom as number | undefined,
    maxZoom: json.maxzoom as number | undefined,
    bounds: json.bounds as number[] | undefined,
    attribution: json.attribution as string | undefined,
    layers,
  };
}

export function registerBuiltInFormats(): void {
  registerFormat({
    name: 'csv',
    mediaTypes: ['text/csv', 'text/tab-separated-values'],
    extensions: ['csv', 'tsv', 'tab'],
    sniff: (start) => !/^\s*[<{]/.test(start) && /[,;\t|]/.test(start),
    read: async (input) => (await import('./csv.js')).readCsv(await longTextOf(input), input),
  });
  registerFormat({
    name: 'gpx',
    mediaTypes: ['application/gpx+xml'],
    extensions: ['gpx'],
    sniff: (start) => /^\s*</.test(start) && /<gpx[\s>]/.test(start),
    read: async ({ text }) => (await import('./xml-formats.js')).readXml(await text(), 'gpx'),
  });
  registerFormat({
    name: 'kml',
    mediaTypes: ['application/vnd.google-earth.kml+xml'],
    extensions: ['kml'],
    sniff: (start) => /^\s*</.test(start) && /<kml[\s>]/.test(start),
    read: async ({ text }) => (await import('./xml-formats.js')).readXml(await text(), 'kml'),
  });
  registerFormat({
    name: 'tilejson',
    mediaTypes: JSON_TYPES,
    sniff: isJsonWith(/"(tilejson|tiles|vector_layers)"\s*:/),
    read: async (input) => readTileJson(await readJson(input), input.url),
  });
  registerFormat({
    name: 'style',
    mediaTypes: JSON_TYPES,
    sniff: isJsonWith(/"version"\s*:\s*8\b|"sources"\s*:\s*\{/),
    read: async (input) => ({ type: 'Style', style: await readJson(input) }),
  });
  registerFormat({
    name: 'geojson',
    mediaTypes: [
      'application/geo+json',
      'application/geojson',
      'application/vnd.geo+json',
      ...JSON_TYPES,
    ],
    extensions: ['geojson', 'json'],
    // A style can hold GeoJSON, and a topology has geometry types too.
    sniff: isJsonWith(
      /^(?![^]*"(?:sources|arcs|objects)"\s*:\s*[[{]\s*["[\]}])[^]*"(?:features|geometry|geometries|coordinates)"\s*:/,
    ),
    read: async (input) => (await readJson(input)) as unknown as GeoJSON,
  });
  registerFormat({
    name: 'topojson',
    mediaTypes: ['application/topo+json', ...JSON_TYPES],
    extensions: ['topojson'],
    sniff: isJsonWith(/"type"\s*:\s*"Topology"|"arcs"\s*:\s*\[/),
    read: async (input) =>
      (await import('./topojson.js')).readTopology(
        await readJson(input),
        input.layer.getAttribute('src')?.split('#')[1],
      ),
  });
  registerFormat({
    name: 'pmtiles',
    mediaTypes: ['application/pmtiles', 'application/vnd.pmtiles'],
    matchesUrl: (url) => /\.pmtiles($|[?#])/i.test(url),
    sniff: (start) => start.startsWith('PMTiles'),
    read: ({ url }) => ({ type: 'TileSet', url }),
  });
  registerFormat({
    name: 'xyz',
    mediaTypes: ['application/vnd.mapbox-vector-tile'],
    matchesUrl: (url) => url.includes('{z}'),
    read: ({ url, layer }) => ({
      type: 'TileSet',
      url,
      isVector: isVectorUrl(url) || /vector/.test(layer.getAttribute('type') ?? ''),
    }),
  });
}
