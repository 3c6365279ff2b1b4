import type { Pose } from './camera.js';

export const WRAP_MODES = ['auto', 'on', 'off'] as const;

export interface Wrapping {
  mode: (typeof WRAP_MODES)[number];
  /** Whether there is a tiled layer, or a feature written past the antimeridian. */
  isAskedFor: boolean;
}

/** Whether the world is drawn again to the east and west. */
export function repeatsWorld(
  { projection, widthPx, resolution }: Pick<Pose, 'projection' | 'widthPx' | 'resolution'>,
  { mode, isAskedFor }: Wrapping,
): boolean {
  if (!projection.period || mode === 'off') return false;
  if (mode === 'on') return true;
  // A viewport narrower than the world can cross the antimeridian, and never shows a place twice.
  const isNarrower = Math.round(projection.period / resolution) > widthPx;
  return projection.wraps && (isAskedFor || isNarrower);
}
