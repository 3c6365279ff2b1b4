import type { Extent } from '../src/crs/extent.js';
import { modelAround } from '../src/layers/lookup.js';
import { addressOf } from '../src/sources/tiles/static-tiles.js';
import { numberAttribute } from '../src/support/numbers.js';
import {
  LayerChildElement,
  extentOf,
  reflect,
  zoomToContent,
  type ZoomToOptions,
} from './common/base.js';

function zoomOf(tile: Element): number {
  const view = modelAround(tile)?.map?.view;
  return view ? addressOf(tile, view.camera.zoom).zoom : (numberAttribute(tile, 'zoom') ?? 0);
}

/**
 * One image tile, drawn only at its own level.
 *
 * @tag map-tile
 * @attr {string} src - The image.
 * @attr {number} col - Its column.
 * @attr {number} row - Its row.
 * @attr {number} zoom - Its level. Defaults to the map's when it is added.
 */
export class HTMLTileElement extends LayerChildElement {
  get src(): string {
    return this.getAttribute('src') ?? '';
  }

  set src(value: string) {
    reflect(this, 'src', value);
  }

  get col(): number {
    return numberAttribute(this, 'col') ?? 0;
  }

  set col(value: number) {
    reflect(this, 'col', value);
  }

  get row(): number {
    return numberAttribute(this, 'row') ?? 0;
  }

  set row(value: number) {
    reflect(this, 'row', value);
  }

  get zoom(): number {
    return zoomOf(this);
  }

  set zoom(value: number) {
    reflect(this, 'zoom', value);
  }

  /** The ground it covers. */
  get extent(): Extent | null {
    return extentOf(this);
  }

  /** Shows all of it, as close as it fits. */
  zoomTo(options?: ZoomToOptions): void {
    zoomToContent(this, options);
  }
}
