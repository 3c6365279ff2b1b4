import { OSMTILE } from '../../../crs/built-in.js';
import { heightIn, type Heights, type Relief } from '../../../scene/relief.js';
import { modulo } from '../../../support/numbers.js';
import type { Terrain } from '../../../view/draped-cameras.js';

const KEPT_TILES = 256;

const keyOf = (zoom: number, column: number, row: number): number =>
  (row * 2 ** zoom + column) * 32 + zoom;

/** The heights that the engine has been given, so that the camera stands on the same ground. */
export class TerrainStore implements Terrain {
  lowest = 0;
  highest = 0;
  exaggeration = 1;
  readonly relief: Relief;
  #tiles = new Map<number, Heights>();
  #deepest = 0;
  #changed: (error?: unknown) => void;

  constructor(relief: Relief, changed: (error?: unknown) => void) {
    [this.relief, this.#changed] = [relief, changed];
  }

  heightAt(x: number, y: number): number {
    const across = modulo(x / OSMTILE.width + 0.5, 1);
    const down = 0.5 - y / OSMTILE.width;
    for (let zoom = this.#deepest; zoom >= 0 && down >= 0; zoom--) {
      const column = across * 2 ** zoom;
      const row = down * 2 ** zoom;
      const heights = this.#tiles.get(keyOf(zoom, Math.floor(column), Math.floor(row)));
      if (heights) return heightIn(heights, column % 1, row % 1);
    }
    return 0;
  }

  /** A tile in the Terrarium encoding, whatever it came in. */
  async load(
    zoom: number,
    column: number,
    row: number,
    signal: AbortSignal,
  ): Promise<ImageBitmap | undefined> {
    const heights = await this.relief
      .load(zoom, column, row, signal)
      .catch((error: unknown) => void (signal.aborted || this.#changed(error)));
    if (!heights) return undefined;
    if (!this.#tiles.size) [this.lowest, this.highest] = [Infinity, -Infinity];
    const { size, values } = heights;
    const image = new ImageData(size, size);
    const pixels = new DataView(image.data.buffer);
    for (let at = 0; at < values.length; at++) {
      const metres = values[at] || 0;
      if (metres < this.lowest) this.lowest = metres;
      if (metres > this.highest) this.highest = metres;
      pixels.setUint32(4 * at, Math.round((metres + 32768) * 256) * 256 + 255);
    }
    if (this.#tiles.size >= KEPT_TILES) this.#tiles.delete(this.#tiles.keys().next().value!);
    this.#tiles.set(keyOf(zoom, column, row), {
      size,
      values: values.map((metres) => metres || 0),
    });
    this.#deepest = Math.max(this.#deepest, zoom);
    this.#changed();
    return createImageBitmap(image, { colorSpaceConversion: 'none' });
  }
}
