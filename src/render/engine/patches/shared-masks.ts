import type { Map as MapLibreMap } from 'maplibre-gl';
import { sameItems } from '../../../support/lists.js';

type Frame = Parameters<MapLibreMap['painter']['renderLayer']>[4];

/** The engine covers the screen with clipping masks twice a frame for each source. A layer's batches mostly have the same tiles, and can share one set. */
export function shareMasks({ painter }: MapLibreMap): void {
  const renderLayer = painter.renderLayer.bind(painter);
  let latest: Frame | undefined;
  painter.renderLayer = (...parameters): void => {
    const [, , layer, , frame] = parameters;
    if (frame !== latest) shareMasksIn((latest = frame));
    renderLayer(...parameters);
    // A custom layer may do anything to the stencil buffer.
    if (layer.type === 'custom') frame.invalidateTileClippingMasks();
  };
}

function shareMasksIn(frame: Frame): void {
  const draw = frame.renderTileClippingMasks.bind(frame);
  const maskedSource = (): unknown => Reflect.get(frame, 'currentStencilSource');
  let masked: { source: string; keys: string[] } | undefined;
  frame.renderTileClippingMasks = (layer, tiles = []): void => {
    const keys = tiles.map(({ key }) => key);
    if (masked && masked.source === maskedSource() && sameItems(keys, masked.keys)) return;
    draw(layer, tiles);
    if (keys.length && maskedSource() === layer.source) masked = { source: layer.source, keys };
  };
}
