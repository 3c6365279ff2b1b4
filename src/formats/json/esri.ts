/** Esri JSON, as ArcGIS gives for `f=json`. */
import { arcgisToGeoJSON } from '@terraformer/arcgis';
import { propertyText } from '../../markup/features/feature-text.js';
import { Slices } from '../../support/scheduling.js';
import type { DataFile, FeatureFile } from '../data-file.js';
import { crsMember, isObject, type JsonFeature, type JsonObject } from '../geojson-reader.js';

export function systemOf(reference: unknown): string | undefined {
  if (!isObject(reference)) return undefined;
  const code = reference.latestWkid ?? reference.wkid;
  const wkt = typeof reference.wkt === 'string' ? reference.wkt : undefined;
  // Codes past 32767 are Esri's own.
  if (typeof code !== 'number' || (code > 32_767 && wkt)) return wkt;
  return `${code > 32_767 ? 'ESRI' : 'EPSG'}:${code}`;
}

function geometryOf({ spatialReference, ...shape }: JsonObject): unknown {
  const geometry = arcgisToGeoJSON(shape);
  return geometry.type ? { ...geometry, ...crsMember(systemOf(spatialReference)) } : null;
}

export async function readEsri(
  json: JsonObject,
  file: Pick<DataFile, 'signal' | 'warn'>,
): Promise<FeatureFile> {
  const fields = (Array.isArray(json.fields) ? json.fields : []).filter(isObject);
  const namesOf = (type: string): string[] =>
    fields.filter((field) => field.type === type).map(({ name }) => propertyText(name));
  const dates = namesOf('esriFieldTypeDate');
  const idField = propertyText(json.objectIdFieldName) || namesOf('esriFieldTypeOID')[0];
  const slices = new Slices(file.signal);
  const features: JsonFeature[] = [];
  let curves = 0;
  for (const { attributes, geometry } of (json.features as unknown[]).filter(isObject)) {
    const properties = isObject(attributes) ? attributes : {};
    for (const name of dates)
      if (typeof properties[name] === 'number')
        properties[name] = new Date(properties[name]).toJSON();
    const shape = isObject(geometry) ? geometry : {};
    if (shape.curveRings ?? shape.curvePaths) curves++;
    const id = properties[idField] as number | undefined;
    features.push({ type: 'Feature', id, properties, geometry: geometryOf(shape) });
    if (slices.isOver) await slices.next();
  }
  if (curves)
    file.warn(`${curves} features have curves and are not drawn; ask with returnTrueCurves=false`);
  else if (features.length && !features.some(({ geometry }) => geometry))
    file.warn('it draws nothing: its features have no geometry; ask with returnGeometry=true');
  return { type: 'FeatureCollection', features, ...crsMember(systemOf(json.spatialReference)) };
}
