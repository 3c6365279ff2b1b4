import { absoluteTemplate } from '../../markup/documents/origin.js';
import type { TileSet } from '../format.js';
import { isObject, type JsonObject } from '../geojson-reader.js';
import { isVectorUrl } from '../reader.js';

/** What TileJSON assumes when it gives no `maxzoom`. */
const DEFAULT_MAX_ZOOM = 30;

/** The first of its `tiles`, with its `scheme` written in. */
export function tileTemplate(json: JsonObject): string {
  const [template] = Array.isArray(json.tiles) ? (json.tiles as unknown[]) : [];
  if (typeof template !== 'string')
    throw new Error('its TileJSON has no "tiles"; expected a list of URL templates');
  return json.scheme === 'tms' ? template.replace('{y}', '{-y}') : template;
}

/** As the specification asks, a value of the wrong kind is taken to be missing. */
export function readTileJson(json: JsonObject, url: string): TileSet {
  const template = tileTemplate(json);
  const layers = (Array.isArray(json.vector_layers) ? json.vector_layers : []).filter(isObject);
  const number = (value: unknown): number | undefined =>
    /^\d+$/.test(String(value)) ? Number(value) : undefined;
  const text = (value: unknown): string | undefined =>
    typeof value === 'string' ? value : undefined;
  const bounds = text(json.bounds)?.split(',') ?? json.bounds;
  const isArchive = template.startsWith('pmtiles://');
  return {
    type: 'TileSet',
    url:
      (isArchive ? 'pmtiles://' : '') + absoluteTemplate(template.slice(isArchive ? 10 : 0), url),
    isVector:
      layers.length > 0 || /^(pbf|mvt|mlt)$/.test(text(json.format) ?? '') || isVectorUrl(template),
    minZoom: number(json.minzoom),
    maxZoom: number(json.maxzoom) ?? (isArchive ? undefined : DEFAULT_MAX_ZOOM),
    tileSize: number(json.tileSize),
    bounds: Array.isArray(bounds) ? bounds.map(Number) : undefined,
    attribution: text(json.attribution),
    name: text(json.name),
    layers: layers.length ? layers.map(({ id }) => String(id)) : undefined,
  };
}
