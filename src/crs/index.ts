/** `mapml-gl/crs`: the coordinate functions, which need no DOM. */
import type { Point } from '../geometry/box.js';
import type { Projection } from './projection.js';
import { findProjection, unknownProjection } from './registry.js';
import { convert as convertInFrame, type CoordinateSystem, type Frame } from './systems.js';

export type { CustomProjection } from './registry.js';
export type { CoordinateSystem, Point };
export { defineCustomProjection } from './registry.js';

export type ProjectionInfo = Pick<
  Projection,
  | 'name'
  | 'code'
  | 'origin'
  | 'resolutions'
  | 'bounds'
  | 'tileSize'
  | 'maxZoom'
  | 'project'
  | 'unproject'
>;

function named(name: string): Projection {
  const projection = findProjection(name);
  if (!projection) throw new Error(unknownProjection(name));
  return projection;
}

/** @throws If there is no projection of that name. */
export function getProjection(name: string): ProjectionInfo {
  return named(name);
}

/** Converts an `[x, y]` point between any two of gcrs, pcrs, tcrs, tilematrix, tile and map. */
export function convert(
  point: Point,
  from: CoordinateSystem,
  to: CoordinateSystem,
  frame: Omit<Frame, 'projection'> & { projection: string },
): Point {
  return convertInFrame(point, from, to, { ...frame, projection: named(frame.projection) });
}
