/** Our shapes as the GeoJSON that MapLibre takes. */
import type { Feature, FeatureCollection, Geometry, Position } from 'geojson';
import type { GeoJSONSourceSpecification } from 'maplibre-gl';
import { engineZoom, toEngine } from '../../../crs/plane.js';
import { isClosed, type Part, type PartKind } from '../../../data/row.js';
import { containsBox, pad, shifted, type Box } from '../../../geometry/box.js';
import { clipLine, clipPoints, clipRing } from '../../../geometry/clip.js';
import { shiftsInto } from '../../../geometry/periodic.js';
import type { NativeLayers } from '../../../scene/scene.js';
import { isShown } from '../../../scene/shown.js';
import { clamp } from '../../../support/numbers.js';
import type { DrawingContext } from '../drawing.js';

/** The engine's tiler goes no deeper. Its tiles hold sixteenths of a pixel, which leaves a few levels in hand. */
const MAX_SOURCE_ZOOM = 24;

export function sourceSpec(
  { plane, view: { projection } }: DrawingContext,
  data: FeatureCollection,
): GeoJSONSourceSpecification {
  const maxzoom = clamp(
    Math.floor(engineZoom(plane, projection.resolution(projection.maxZoom))),
    0,
    MAX_SOURCE_ZOOM,
  );
  return { type: 'geojson', data, maxzoom, buffer: 32, tolerance: 0.25 };
}

/**
 * A collection that is built when it is read. The engine keeps whatever object it is
 * given, and a second copy of every coordinate would double a large layer's memory.
 */
export function lazyCollection(build: () => Feature[]): FeatureCollection {
  return {
    type: 'FeatureCollection',
    get features() {
      return build();
    },
  };
}

/** A feature for each part that is shown. */
export function engineFeatures(
  { items, propertiesOf }: NonNullable<NativeLayers['data']>,
  context: DrawingContext,
): Feature[] {
  const features: Feature[] = [];
  for (const item of items) {
    for (const row of item.batch.rows) {
      let properties: Record<string, unknown> | undefined;
      for (const part of row.parts) {
        const { kind } = part.look;
        if (
          kind === 'outline' ||
          kind === 'gap' ||
          !isShown(item, row, part, context.view.camera.zoom)
        )
          continue;
        properties ??= propertiesOf(row.source);
        for (const coordinates of copiesOf(part, row.box, context))
          features.push({ type: 'Feature', geometry: geometryOf(kind, coordinates), properties });
      }
    }
  }
  return features;
}

/** A part's coordinates, once for each time that it appears on the engine's square. */
function copiesOf(
  { look, paths }: Part,
  box: Box,
  { plane, view }: DrawingContext,
): Position[][][] {
  // The square is the Mercator world, and the engine itself brings round what lies past its edge.
  if (view.projection.wraps)
    return paths.length ? [paths.map((path) => positions(path, plane))] : [];
  const { period } = view.camera;
  // Any other projection lies within it, and must not be brought round unless it repeats.
  const window = period ? plane : pad(plane, (plane[0] - plane[2]) / 16);
  return shiftsInto(window, box, period).flatMap((shift) => {
    const own = shifted(window, -shift);
    const inside = containsBox(own, box) ? paths : clipped(look.kind, paths, own);
    return inside.length ? [inside.map((path) => positions(path, shifted(plane, -shift)))] : [];
  });
}

function clipped(kind: PartKind, paths: number[][], window: Box): number[][] {
  const clip = kind === 'marker' ? clipPoints : clipRing;
  return paths
    .flatMap((path) => (kind === 'line' ? clipLine(path, window) : [clip(path, window)]))
    .filter((path) => path.length);
}

function geometryOf(kind: PartKind, coordinates: Position[][]): Geometry {
  if (isClosed(kind)) return { type: 'Polygon', coordinates };
  if (kind !== 'marker')
    return coordinates.length === 1
      ? { type: 'LineString', coordinates: coordinates[0] }
      : { type: 'MultiLineString', coordinates };
  return coordinates[0].length === 1
    ? { type: 'Point', coordinates: coordinates[0][0] }
    : { type: 'MultiPoint', coordinates: coordinates[0] };
}

function positions(path: number[], plane: Box): Position[] {
  const result = new Array<Position>(path.length / 2);
  for (let i = 0; i < result.length; i++) result[i] = toEngine(plane, path[2 * i], path[2 * i + 1]);
  return result;
}
