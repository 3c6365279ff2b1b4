/** The functions that a page can call, and `window.M`, which holds them for classic scripts. */
import type { GeoJSON } from 'geojson';
import { allProjections, defineCustomProjection, registryEvents } from '../src/crs/registry.js';

import { registerFormat } from '../src/formats/registry.js';
import { convertGeoJson, type GeoJsonToMapmlOptions } from '../src/formats/geojson-to-mapml.js';
import {
  exportLayer,
  type ExportedLayer,
  type MapmlToGeoJsonOptions,
} from '../src/formats/mapml-to-geojson.js';
import { options } from '../src/locale/options.js';
import { registerLocale, stringsFor } from '../src/locale/strings.js';
import { BLANK_TEMPLATE } from '../src/markup/links/templated-link.js';

import { projectionEntry, type ProjectionEntry } from '../src/viewer/namespace.js';

/**
 * Converts GeoJSON to a detached `map-layer`, or a bare geometry to its element.
 * @throws If it is not valid GeoJSON. The message names the place.
 */
function geojson2mapml(
  json: string | GeoJSON | object,
  settings: GeoJsonToMapmlOptions = {},
): HTMLElement {
  return convertGeoJson(json, settings, stringsFor(document.documentElement));
}

/** Converts a layer's features to a GeoJSON collection. */
function mapml2geojson(layer: Element, settings?: MapmlToGeoJsonOptions): ExportedLayer {
  if (!(layer instanceof Element))
    throw new TypeError(`mapml2geojson(${String(layer)}): expected a <map-layer> element`);
  return exportLayer(layer, settings);
}

/** Removes all that layers with `cache` have kept. */
async function clearCache(): Promise<void> {
  await (await import('../src/sources/offline/store.js')).clear();
}

const members = {
  clearCache,
  options,
  geojson2mapml,
  mapml2geojson,
  defineCustomProjection,
  registerFormat,
  registerLocale,
  mime: 'text/mapml',
  TILE_SIZE: 256,
  FALLBACK_PROJECTION: 'OSMTILE',
  FALLBACK_CS: 'TILEMATRIX',
  BLANK_TT_TREF: BLANK_TEMPLATE,
};

/** It also has an entry for each custom projection. */
export type Namespace = typeof members &
  Record<'OSMTILE' | 'WGS84' | 'CBMTILE' | 'APSTILE', ProjectionEntry>;

export function createNamespace(): Namespace {
  const entries: Record<string, unknown> = members;
  const addProjections = (): void => {
    for (const projection of allProjections())
      entries[projection.name] ??= entries[projection.name.toUpperCase()] ??=
        projectionEntry(projection);
  };
  addProjections();

  registryEvents.on('define', addProjections);
  return members as Namespace;
}
