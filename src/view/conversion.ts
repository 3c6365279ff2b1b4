import { fromEngine, planeOf, toEngine } from '../crs/plane.js';
import { convert, type CoordinateSystem } from '../crs/systems.js';
import type { Point } from '../geometry/box.js';
import type { Camera } from './camera.js';

/** `engine` is the longitude and latitude that MapLibre uses. */
type System = CoordinateSystem | 'engine';

/**
 * Converts a point between any two systems, with `map` meaning the camera's pixels.
 * A point in the sky, or behind the eye, gives NaN.
 */
export function convertInView(point: Point, from: System, to: System, camera: Camera): Point {
  const { projection, flatBox } = camera;
  const plane = planeOf(projection);
  if (from === 'engine') return convertInView(fromEngine(plane, point), 'pcrs', to, camera);
  if (to === 'engine') return toEngine(plane, ...convertInView(point, from, 'pcrs', camera));
  const isOnLevel = camera.resolution === projection.resolution(camera.zoom);
  const isAffine = (camera.isFlat && isOnLevel) || (from === 'map') === (to === 'map');
  if (!isAffine && from === 'map')
    return convert(camera.toGround(point) ?? [NaN, NaN], 'pcrs', to, camera);
  if (!isAffine) return camera.toPixel(convert(point, from, 'pcrs', camera), 0) ?? [NaN, NaN];
  // Between pixel systems, going through the ground would only add rounding.
  const [left, top] = convert([flatBox[0], flatBox[3]], 'pcrs', 'tcrs', camera).map(Math.round);
  return convert(point, from, to, { projection, zoom: camera.zoom, topLeft: [left, top] });
}
