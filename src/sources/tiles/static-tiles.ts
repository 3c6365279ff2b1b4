import { overlaps } from '../../geometry/box.js';
import { zoomRange, type Coverage } from '../../crs/extent.js';
import type { Projection } from '../../crs/projection.js';
import { tileBox, type TileAddress } from '../../crs/tile-grid.js';
import { baseOf, urlAttribute } from '../../markup/documents/origin.js';
import type { SceneItem } from '../../scene/scene.js';
import { clamp, numberAttribute } from '../../support/numbers.js';
import type { View } from '../../view/view.js';
import { loadImage, reportFailure } from '../network/images.js';
import type { Network } from '../network/network.js';
import { TileScheduler } from './tile-scheduler.js';

const initialZooms = new WeakMap<Element, number>();

/** Where a `map-tile` is. Without a `zoom` it stays on the level that the map was on when it was first asked. */
export function addressOf(tile: Element, mapZoom: number): TileAddress {
  if (!initialZooms.has(tile)) initialZooms.set(tile, mapZoom);
  const whole = (name: string, fallback: number): number =>
    Math.floor(numberAttribute(tile, name) ?? fallback);
  return {
    zoom: whole('zoom', initialZooms.get(tile)!),
    column: whole('col', 0),
    row: whole('row', 0),
  };
}

export function tileCoverage(projection: Projection, address: TileAddress): Coverage {
  const zoom = clamp(address.zoom, 0, projection.maxZoom);
  return { box: tileBox(projection, { ...address, zoom }), zooms: zoomRange(zoom, zoom) };
}

interface Entry extends Coverage {
  element: Element;
  address: TileAddress;
  src: string;
}

/** A run of `map-tile` elements. Each shows at exactly its own level. */
export class StaticTiles {
  #view: View;
  #entries = new Map<string, Entry>();
  #tiles: TileScheduler<HTMLElement>;
  #zoom = -1;

  constructor(view: View, network: Network, changed: () => void) {
    this.#view = view;
    this.#tiles = new TileScheduler(async (tile, signal) => {
      const { element, src } = this.#entries.get(keyOf(tile.address))!;
      try {
        tile.payload = await loadImage(network, src, 'tile', signal);
      } catch (error) {
        if (!signal.aborted) void reportFailure(element, src, network, src, error);
        throw error;
      }
    }, changed);
  }

  get isBusy(): boolean {
    return this.#tiles.isBusy;
  }

  get coverages(): Coverage[] {
    return [...this.#entries.values()];
  }

  setElements(elements: Element[]): void {
    const { projection, zoom } = this.#view;
    const base = baseOf(elements[0]);
    const before = this.#entries;
    this.#entries = new Map();
    for (const element of elements) {
      const address = addressOf(element, zoom);
      const src = urlAttribute(element, 'src', base);
      if (src)
        this.#entries.set(keyOf(address), {
          element,
          address,
          src,
          ...tileCoverage(projection, address),
        });
    }
    if (
      this.#tiles.shown.some(
        ({ address }) => this.#entries.get(keyOf(address))?.src !== before.get(keyOf(address))?.src,
      ) ||
      this.isBusy
    )
      this.#tiles.expire();
  }

  update(isOn: boolean): void {
    const { projection, bounds, zoom, isZooming } = this.#view;
    if (isZooming && isOn) return;
    if (!isOn || zoom !== this.#zoom) this.#tiles.dispose();
    this.#zoom = zoom;
    const wanted = isOn
      ? [...this.#entries.values()].filter(
          ({ address, box }) => address.zoom === zoom && overlaps(box, bounds),
        )
      : [];
    this.#tiles.update(
      projection,
      bounds,
      zoom,
      wanted.map(({ address }) => address),
    );
  }

  scene(): SceneItem[] {
    const { tileSize } = this.#view.projection;
    const pictures = this.#tiles.shown.map(({ payload, box }) => ({
      element: payload,
      box,
      widthPx: tileSize,
      heightPx: tileSize,
    }));
    return pictures.length ? [{ kind: 'pane', key: this, pictures }] : [];
  }

  dispose(): void {
    this.#tiles.dispose();
  }
}

function keyOf({ zoom, column, row }: TileAddress): string {
  return `${zoom}/${column}/${row}`;
}
