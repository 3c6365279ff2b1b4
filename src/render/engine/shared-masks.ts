import type { Map as MapLibreMap } from 'maplibre-gl';
import { sameItems } from '../../support/lists.js';
import { isOurs } from './drawing.js';

type Frame = Parameters<MapLibreMap['painter']['renderLayer']>[4];

/** The engine covers the screen with clipping masks twice a frame for each source. A layer's batches mostly have the same tiles, and can share one set. */
export function shareMasks({ painter }: MapLibreMap): void {
  const renderLayer = painter.renderLayer.bind(painter);
  let latest: Frame | undefined;
  painter.renderLayer = (...parameters): void => {
    if (parameters[4] !== latest) shareMasksIn((latest = parameters[4]));
    renderLayer(...parameters);
  };
}

function shareMasksIn(frame: Frame): void {
  const draw = frame.renderTileClippingMasks.bind(frame);
  const maskedSource = (): unknown => Reflect.get(frame, 'currentStencilSource');
  let masked: { source: string; keys: string[] } | undefined;
  frame.renderTileClippingMasks = (layer, tiles = []): void => {
    const keys = tiles.map(({ key }) => key);
    if (masked && masked.source === maskedSource() && isOurs(layer.id) && sameItems(keys, masked.keys)) return;
    draw(layer, tiles);
    if (keys.length && maskedSource() === layer.source) masked = { source: layer.source, keys };
  };
}
