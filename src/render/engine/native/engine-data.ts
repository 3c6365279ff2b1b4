/** Our shapes as the GeoJSON that MapLibre takes. */
import type { Feature, FeatureCollection, Geometry, Position } from 'geojson';
import type { GeoJSONSourceSpecification } from 'maplibre-gl';
import { contains, pad, type Box } from '../../../geometry/box.js';
import { clipLine, clipRing } from '../../../geometry/clip.js';
import { engineZoom, toEngine } from '../../../crs/plane.js';
import { isClosed, type Part, type Row } from '../../../data/row.js';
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

export function engineGeometry(
  row: Row,
  { look: { kind }, paths }: Part,
  { plane, view }: DrawingContext,
): Geometry | undefined {
  const { box } = row;
  // Outside OSMTILE, what lies off the engine's square would come round to its other side.
  if (
    !view.projection.wraps &&
    !(box[0] > plane[0] && box[1] > plane[1] && box[2] < plane[2] && box[3] < plane[3])
  ) {
    const window = pad(plane, (plane[0] - plane[2]) / 16);
    if (kind === 'marker')
      paths = paths.map((path) =>
        path.filter((_, i) => contains(window, [path[i - (i % 2)], path[i - (i % 2) + 1]])),
      );
    else
      paths = isClosed(kind)
        ? paths.map((ring) => clipRing(ring, window))
        : paths.flatMap((path) => clipLine(path, window));
    paths = paths.filter((path) => path.length);
  }
  if (!paths.length) return undefined;
  const coordinates = paths.map((path) => positions(path, plane));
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
