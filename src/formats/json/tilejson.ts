import { absoluteTemplate } from '../../markup/documents/origin.js';
import { isVectorUrl } from '../reader.js';
import type { TileSet } from '../format.js';
import { isObject, type JsonObject } from '../geojson-reader.js';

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
