import { wrapTile } from '../../crs/tile-grid.js';
import type { TileLoader } from '../../scene/scene.js';
import { imageFromBytes, loadImage } from '../network/images.js';
import { HttpError } from '../network/network.js';
import type { SourceHost } from '../source.js';
import type { Tile } from './tile-scheduler.js';
import { TiledSource, type TilePayload } from './tiled-source.js';

export class ImageTiles extends TiledSource {
  protected async fill(tile: Tile<TilePayload>, url: string, signal: AbortSignal): Promise<void> {
    const { network, view } = this.host;
    const load = (isReadable: boolean): Promise<HTMLImageElement> =>
      loadImage(network, url, 'tile', signal, isReadable);
    // A tile that WebGL may not read is still loaded, for the flat map that must then take over.
    const unreadable = (error: unknown): Promise<HTMLImageElement> => {
      if (error instanceof HttpError) throw error;
      return load(false);
    };
    this.addPicture(
      tile,
      await (view.camera.surface === 'plane' ? load(false) : load(true).catch(unreadable)),
    );
  }
}

/** Image tiles out of a PMTiles archive. */
export class ArchiveImageTiles extends TiledSource {
  #load: TileLoader;

  constructor(host: SourceHost, load: TileLoader) {
    super(host);
    this.#load = load;
  }

  protected async fill(tile: Tile<TilePayload>, _url: string, signal: AbortSignal): Promise<void> {
    const { zoom, column, row } = wrapTile(this.projection, tile.address);
    const bytes = await this.#load(zoom, column, row, signal);
    if (bytes) this.addPicture(tile, await imageFromBytes(bytes, '', signal));
  }
}
