import type { Map as MapLibreMap } from 'maplibre-gl';

/** The engine's settings for one frame. */
export type FrameSettings = Parameters<MapLibreMap['painter']['render']>[3];

/**
 * A frame both asks for tiles and paints, and the engine offers no way to do only the first. This
 * leaves the painting out whenever `isWanted` says no, and the canvas keeps the picture that it has.
 */
export function skipFrames(
  { painter }: MapLibreMap,
  isWanted: (frame: FrameSettings) => boolean,
): void {
  const paint = painter.render.bind(painter);
  painter.render = (...parameters): void => {
    if (isWanted(parameters[3])) paint(...parameters);
  };
}
