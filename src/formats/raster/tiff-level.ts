import type { BaseDecoder, GeoTIFFImage } from 'geotiff';
import { decoderFor } from './tiff-decoders.js';

type Numbers = ArrayLike<number> & { byteLength: number };

interface Block {
  numbers: Promise<Numbers>;
  bytes: number;
  usedAt: number;
}

/** Decoded blocks are kept up to this size, and past it only those of the latest tiles. */
const KEPT_BYTES = 64 * 2 ** 20;
const RECENT_TILES = 128;

/** Every file's blocks, least lately used first. */
const kept = new Map<Block, () => void>();
let [keptBytes, tileCount] = [0, 0];

/** Counts a tile, and drops what has not been used for long. */
export function beginTile(): void {
  tileCount++;
  for (const [block, forget] of kept) {
    if (keptBytes < KEPT_BYTES || block.usedAt > tileCount - RECENT_TILES) break;
    forget();
  }
}

/** The full picture, one of its overviews, or the mask of either. */
export class TiffLevel {
  readonly width: number;
  readonly height: number;
  readonly blockWidth: number;
  readonly blockHeight: number;
  readonly columns: number;
  /** How many bands are woven together in a block. */
  readonly stride: number;
  mask?: TiffLevel;
  #image: GeoTIFFImage;
  #decoder?: Promise<BaseDecoder>;
  #blocks = new Map<string, Block>();

  constructor(image: GeoTIFFImage) {
    this.#image = image;
    [this.width, this.height] = [image.getWidth(), image.getHeight()];
    [this.blockWidth, this.blockHeight] = [image.getTileWidth(), image.getTileHeight()];
    this.columns = Math.ceil(this.width / this.blockWidth);
    this.stride = image.planarConfiguration === 1 ? image.getSamplesPerPixel() : 1;
  }

  get bytes(): number {
    return (
      Math.max(this.width, this.blockWidth) *
      Math.max(this.height, this.blockHeight) *
      this.#image.getBytesPerPixel()
    );
  }

  get decoder(): Promise<BaseDecoder> {
    return (this.#decoder ??= decoderFor(this.#image));
  }

  async #decode(index: number, plane: number): Promise<Numbers> {
    const image = this.#image;
    const { data } = await image.getTileOrStrip(
      index % this.columns,
      Math.floor(index / this.columns),
      plane,
      await this.decoder,
    );
    if (image.getSampleFormat() !== 3 || image.getBitsPerSample() !== 16)
      return image.getArrayForSample(plane, data);
    const [view, readHalf] = [new DataView(data), image.getReaderForSample(plane)];
    return Float32Array.from({ length: data.byteLength / 2 }, (_, at) =>
      readHalf.call(view, 2 * at, true),
    );
  }

  /** The numbers of the block that holds a band. */
  block(index: number, band: number): Promise<Numbers> {
    const plane = this.stride > 1 ? 0 : band;
    const key = `${index} ${plane}`;
    const block = this.#blocks.get(key) ?? {
      numbers: this.#decode(index, plane),
      bytes: 0,
      usedAt: 0,
    };
    const forget = (): void => {
      if (!kept.delete(block)) return;
      keptBytes -= block.bytes;
      this.#blocks.delete(key);
    };
    if (!kept.delete(block))
      block.numbers.then(
        ({ byteLength }) => kept.has(block) && (keptBytes += block.bytes = byteLength),
        forget,
      );
    block.usedAt = tileCount;
    kept.set(block, forget);
    this.#blocks.set(key, block);
    return block.numbers;
  }

  dispose(): void {
    for (const block of this.#blocks.values()) kept.get(block)?.();
    this.mask?.dispose();
  }
}
