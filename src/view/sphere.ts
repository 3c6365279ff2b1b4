/** OSMTILE's ground on the engine's globe. */
import type { Vector } from './camera.js';

/** The radius of the sphere that Mercator's metres are measured on. */
export const MERCATOR_RADIUS = 6_378_137;

/** A place on a sphere of radius 1, on the engine's axes: x to 90° east, y to the north pole, z to 0, 0. */
export function onSphere(x: number, y: number): Vector {
  const [longitude, cosine] = [x / MERCATOR_RADIUS, 1 / Math.cosh(y / MERCATOR_RADIUS)];
  return [
    Math.sin(longitude) * cosine,
    Math.tanh(y / MERCATOR_RADIUS),
    Math.cos(longitude) * cosine,
  ];
}

/** The directions east, south and up at a place on that sphere. */
export function axesAt(x: number, y: number): Vector[] {
  const up = onSphere(x, y);
  const [cos, sin] = [Math.cos(x / MERCATOR_RADIUS), Math.sin(x / MERCATOR_RADIUS)];
  return [[cos, 0, -sin], [sin * up[1], -Math.hypot(up[0], up[2]), cos * up[1]], up];
}
