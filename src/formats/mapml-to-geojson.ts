import type * as Json from 'geojson';
import { boxOf, type Point } from '../geometry/box.js';
import { closeRing } from '../geometry/clip.js';
import { unwrapLongitudes } from '../crs/antimeridian.js';
import { OSMTILE } from '../crs/built-in.js';
import type { Geography, Projection } from '../crs/projection.js';
import { findProjection } from '../crs/registry.js';
import { convert, type AbsoluteSystem } from '../crs/systems.js';
import { GeometryError } from '../markup/features/coordinates.js';
import { tableEntries } from '../markup/features/feature-text.js';
import { readGeometries, systemOf, type Geometry } from '../markup/features/geometry.js';
import { parseCorners, type Metas } from '../markup/meta.js';
import { documentMetas, foreignSystem, metasAround } from '../markup/document-metas.js';
import { childrenOf, contentRootOf, partOf, titleAmong, viewerOf } from '../markup/tree.js';
import { warn } from '../support/warnings.js';
import { layerData } from './feature-data.js';
import { readFeatureGeometry, type JsonFeature } from './geojson-reader.js';

export interface MapmlToGeoJsonOptions {
  /** Turns a `map-properties` element into the feature's `properties`. By default a table's rows are read. */
  propertyFunction?: (properties: Element) => Json.GeoJsonProperties;
  /** Whether to convert to longitude and latitude. Defaults to true; false gives the numbers as written. */
  transform?: boolean;
}

export type ExportedFeature = Json.Feature<Json.Geometry | null>;

export interface ExportedLayer extends Json.FeatureCollection<Json.Geometry | null> {
  title: string | null;
}

export function exportLayer(layer: Element, options: MapmlToGeoJsonOptions = {}): ExportedLayer {
  const children = childrenOf(contentRootOf(layer));
  const metas = documentMetas(children);
  const projection = projectionFor(layer, metas);
  const data = layerData.get(layer);
  const bbox = exportBbox(children, metas, projection);
  return {
    type: 'FeatureCollection',
    title: titleAmong(childrenOf(contentRootOf(layer))) || layer.getAttribute('label'),
    ...(bbox && { bbox }),
    features: [
      ...children
        .filter(({ localName }) => localName === 'map-feature')
        .map((feature) => convertFeature(feature, options, metas, projection)),
      ...(data?.features.map((feature) => exportDataFeature(feature, data.geography)) ?? []),
    ],
  };
}

/** A copy of one of a data layer's features, with its id and the types of its properties. */
export function exportDataFeature(feature: JsonFeature, geography?: Geography): ExportedFeature {
  let geometry: Geometry | null = null;
  let properties = feature.properties ?? null;
  try {
    geometry = readFeatureGeometry(feature, '', geography);
  } catch {
    // It was reported when it was to be drawn.
  }
  try {
    properties = structuredClone(properties);
  } catch {
    // A script's own values may be functions, or a framework's proxies.
    properties = { ...properties };
  }
  return {
    type: 'Feature',
    ...(feature.id !== undefined && { id: feature.id }),
    geometry: geometry && toJsonGeometry(geometry, (point) => point),
    properties,
  };
}

export function exportFeature(
  feature: Element,
  options: MapmlToGeoJsonOptions = {},
): ExportedFeature {
  const metas = metasAround(feature);
  return convertFeature(feature, options, metas, projectionFor(feature, metas));
}

function projectionFor(element: Element, metas: Metas): Projection {
  return (
    findProjection(metas.projection) ??
    findProjection(viewerOf(element)?.getAttribute('projection')) ??
    OSMTILE
  );
}

function gcrsConverter(
  system: AbsoluteSystem,
  zoom: number,
  metas: Metas,
  projection: Projection,
): (point: Point) => Point {
  const foreign = system === 'pcrs' ? foreignSystem(metas.projection, projection, true) : undefined;
  return (point) =>
    foreign?.geography.inverse(point) ?? convert(point, system, 'gcrs', { projection, zoom });
}

function convertFeature(
  feature: Element,
  options: MapmlToGeoJsonOptions,
  metas: Metas,
  projection: Projection,
): ExportedFeature {
  const properties = partOf(feature, 'map-properties');
  const mapGeometry = partOf(feature, 'map-geometry');
  let geometry: Json.Geometry | null = null;
  try {
    const shapes = mapGeometry ? readGeometries(mapGeometry) : [];
    if (shapes.length) {
      const system =
        options.transform === false ? 'gcrs' : systemOf(mapGeometry!, metas.cs ?? 'gcrs');
      const zoom =
        system === 'tcrs' || system === 'tilematrix'
          ? (feature as Element & { zoom?: number }).zoom
          : 0;
      const whole: Geometry =
        shapes.length === 1 ? shapes[0] : { type: 'GeometryCollection', members: shapes };
      geometry = toJsonGeometry(
        whole,
        gcrsConverter(system, zoom ?? 0, metas, projection),
        options.transform !== false,
      );
    }
  } catch (error) {
    if (!(error instanceof GeometryError)) throw error;
    warn(
      feature,
      `it is exported without geometry: ${error.message}`,
      feature.parentNode ?? feature,
    );
  }
  return {
    type: 'Feature',
    geometry,
    properties: properties && (options.propertyFunction ?? readProperties)(properties),
  };
}

function readProperties(properties: Element): Json.GeoJsonProperties {
  return Object.fromEntries(tableEntries(properties) ?? [['prop0', properties.textContent.trim()]]);
}

/** RFC 7946 has outer rings run anticlockwise, and holes clockwise. */
function wound(ring: Point[], index: number): Point[] {
  // An edge across the antimeridian takes the short way, as it is drawn.
  const path = unwrapLongitudes(ring.flat(), true);
  let area = 0;
  for (let i = 2; i < path.length; i += 2)
    area -= (path[i] - path[i - 2]) * (path[i + 1] + path[i - 1]);
  return area * (index ? -1 : 1) < 0 ? ring.reverse() : ring;
}

function toJsonGeometry(
  geometry: Geometry,
  toGcrs: (point: Point) => Point,
  winds = true,
): Json.Geometry {
  if ('members' in geometry) {
    const members = geometry.members.map((member) => toJsonGeometry(member, toGcrs, winds));
    if (geometry.type === 'GeometryCollection') return { type: geometry.type, geometries: members };
    return {
      type: geometry.type,
      coordinates: members
        .filter((member) => member.type === 'Polygon')
        .map((polygon) => polygon.coordinates),
    };
  }
  const { type } = geometry;
  const paths = geometry.paths.map(({ numbers }) => {
    // MapML closes rings itself; GeoJSON wants the last position written.
    if (type === 'Polygon') closeRing(numbers);
    return Array.from({ length: numbers.length / 2 }, (_, i) =>
      toGcrs([numbers[2 * i], numbers[2 * i + 1]]),
    );
  });
  if (type === 'Point') return { type, coordinates: paths[0]?.[0] ?? [] };
  return type === 'MultiPoint' || type === 'LineString'
    ? { type, coordinates: paths.flat() }
    : { type, coordinates: type === 'Polygon' && winds ? paths.map(wound) : paths };
}

function exportBbox(
  children: Element[],
  metas: Metas,
  projection: Projection,
): Json.BBox | undefined {
  const meta = children.findLast(
    (child) => child.localName === 'map-meta' && child.getAttribute('name') === 'extent',
  );
  const written = parseCorners(meta?.getAttribute('content') ?? '');
  if (!written) return undefined;
  const [x0, y0, x1, y1] = written.corners;
  // Degrees go out in the order they came in, so that a bbox survives a round trip.
  if (written.system === 'gcrs') return [x0, y0, x1, y1];
  const toGcrs = gcrsConverter(
    written.system,
    written.zoom ?? metas.zoom?.value ?? 0,
    metas,
    projection,
  );
  const box = boxOf(
    [x0, (x0 + x1) / 2, x1].flatMap((x) => [y0, (y0 + y1) / 2, y1].flatMap((y) => toGcrs([x, y]))),
  );
  return box.every(Number.isFinite) ? box : undefined;
}
