/** The projection entries of `window.M`, in the shape that existing MapML scripts read. */
import type { Projection } from '../crs/projection.js';
import { AXES, type CoordinateSystem } from '../crs/systems.js';

interface XY {
  x: number;
  y: number;
}

interface Axis {
  name: string;
  min: number;
  /** A function of zoom for tcrs and tilematrix. */
  max: number | ((zoom: number) => number);
}

export interface ProjectionEntry {
  code: string;
  project: (location: { lat: number; lng: number }) => XY;
  unproject: (point: XY) => { lat: number; lng: number };
  /** Pixels per pcrs unit; in OSMTILE, the width of the world in pixels. */
  scale: (zoom: number) => number;
  options: {
    origin: number[];
    resolutions: number[];
    bounds: { min: XY; max: XY };
    crs: Record<CoordinateSystem, { horizontal: Axis; vertical: Axis }>;
  };
}

/** Where each built-in projection is meant to be used: west, south, east, north. */
const NOMINAL_LIMITS: Record<string, number[]> = {
  CBMTILE: [-141.01, 40.04, -47.74, 86.46],
  APSTILE: [-180, 60, 180, 90],
};

export function projectionEntry(projection: Projection): ProjectionEntry {
  const { bounds, tileSize } = projection;
  const limits = NOMINAL_LIMITS[projection.name] ?? [
    ...projection.unproject([bounds[0], bounds[1]]),
    ...projection.unproject([bounds[2], bounds[3]]),
  ];
  const pixels = (axis: number, zoom: number): number =>
    Math.round((bounds[axis + 2] - bounds[axis]) / projection.resolution(zoom));
  const axes = (
    system: CoordinateSystem,
    range: (axis: number) => Omit<Axis, 'name'>,
  ): { horizontal: Axis; vertical: Axis } => ({
    horizontal: { name: AXES[system][0], ...range(0) },
    vertical: { name: AXES[system][1], ...range(1) },
  });
  return {
    code: projection.code,
    project({ lat, lng }) {
      const [x, y] = projection.project([lng, lat]);
      return { x, y };
    },
    unproject({ x, y }) {
      const [lng, lat] = projection.unproject([x, y]);
      return { lat, lng };
    },
    scale: (zoom) => (projection.wraps ? projection.width : 1) / projection.resolution(zoom),
    options: {
      origin: [...projection.origin],
      resolutions: [...projection.resolutions],
      bounds: { min: { x: bounds[0], y: bounds[1] }, max: { x: bounds[2], y: bounds[3] } },
      crs: {
        gcrs: axes('gcrs', (axis) => ({ min: limits[axis], max: limits[axis + 2] })),
        pcrs: axes(projection.inDegrees ? 'gcrs' : 'pcrs', (axis) => ({
          min: bounds[axis],
          max: bounds[axis + 2],
        })),
        tcrs: axes('tcrs', (axis) => ({ min: 0, max: (zoom) => pixels(axis, zoom) })),
        tilematrix: axes('tilematrix', (axis) => ({
          min: 0,
          max: (zoom) => Math.round(pixels(axis, zoom) / tileSize),
        })),
        tile: axes('tile', () => ({ min: 0, max: tileSize })),
        map: axes('map', () => ({ min: 0, max: Infinity })),
      },
    },
  };
}
