import { loadImage } from './images.js';
import type { Tile } from './tile-set.js';
import { TiledSource, type TileContent } from './tiled-source.js';

export class ImageTiles extends TiledSource {
  protected async fill(tile: Tile<TileContent>, url: string, signal: AbortSignal): Promise<void> {
    this.addImage(tile, await loadImage(this.host.network, url, 'tile', signal));
  }

  protected addImage(tile: Tile<TileContent>, image: HTMLElement): void {
    image.className = 'mapml-image';
    this.holderOf(tile).prepend(image);
  }
}
