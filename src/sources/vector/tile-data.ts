import type { Header, PMTiles } from 'pmtiles';
import type { TileLoader } from '../../scene/scene.js';
import { HttpError, type Network } from '../network/network.js';

const NEVER = new AbortController().signal;

/** Opens a PMTiles archive, reading its byte ranges through our network. */
export async function openArchive(network: Network, url: string): Promise<PMTiles> {
  const { PMTiles } = await import('pmtiles');
  /** Kept if the server turns out not to do ranges. */
  let whole: Uint8Array<ArrayBuffer> | undefined;
  return new PMTiles({
    getKey: () => url,
    async getBytes(offset, length, signal = NEVER) {
      if (!whole) {
        const reply = await network.get(url, 'tile', signal, {
          headers: { Range: `bytes=${offset}-${offset + length - 1}` },
        });
        if (reply.status === 206) return { data: reply.bytes.buffer };
        whole = reply.bytes;
      }
      return { data: whole.slice(offset, offset + length).buffer };
    },
  });
}

export function isVectorArchive({ tileType }: Header): boolean {
  // 0 is an unknown type, and 1 is Mapbox Vector Tiles.
  return Number(tileType) <= 1;
}

export function archiveLoader(archive: PMTiles): TileLoader {
  return async (zoom, column, row, signal) =>
    (await archive.getZxy(zoom, column, row, signal))?.data;
}

/** Fetches tiles by URL. A missing one is empty, as tile sets leave out the sea. */
export function urlLoader(
  network: Network,
  urlOf: (zoom: number, column: number, row: number) => string,
): TileLoader {
  return async (zoom, column, row, signal) => {
    try {
      const { bytes } = await network.get(urlOf(zoom, column, row), 'tile', signal);
      const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
      return isGzip
        ? await new Response(
            new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')),
          ).arrayBuffer()
        : bytes.buffer;
    } catch (error) {
      if (error instanceof HttpError && error.status === 404) return undefined;
      throw error;
    }
  };
}
