/** Finds the markers that later ones hide completely. In a crowd that is nearly all of them, and painting them would be most of a frame. */

/** The most cells along a silhouette's side, so that a row still fits in 32 bits when it starts part-way through a byte. */
const MAX_CELLS = 24;

/** A stamp as rows of cells, one bit each. It holds wherever in its first cell the stamp starts. */
export interface Silhouette {
  /** The cells that it may paint in. */
  touched: Int32Array;
  /** The cells that it is sure to fill with opaque paint. */
  solid: Int32Array;
}

/** Cells are two to this power device pixels wide. */
export function cellShiftFor(pixelRatio: number): number {
  return pixelRatio < 1.5 ? 2 : 3;
}

/** Missing for a stamp that is too large, which then neither hides nor is hidden. */
export function silhouetteOf(
  { data, width, height }: ImageData,
  cellShift: number,
): Silhouette | undefined {
  const cell = 1 << cellShift;
  const [columns, rows] = [width, height].map((side) => Math.ceil((side + cell - 1) / cell));
  if (columns > MAX_CELLS || rows > MAX_CELLS) return undefined;
  const silhouette = { touched: new Int32Array(rows), solid: new Int32Array(rows) };
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      let [least, most] = [255, 0];
      for (let y = (row - 1) * cell + 1; y < (row + 1) * cell; y++) {
        for (let x = (column - 1) * cell + 1; x < (column + 1) * cell; x++) {
          const alpha =
            x >= 0 && x < width && y >= 0 && y < height ? data[4 * (y * width + x) + 3] : 0;
          least = Math.min(least, alpha);
          most = Math.max(most, alpha);
        }
      }
      silhouette.touched[row] |= Number(most > 0) << column;
      silhouette.solid[row] |= Number(least === 255) << column;
    }
  }
  return silhouette;
}

/** The cells of the screen that are covered so far, going from the top marker down. */
export class Occlusion {
  #cellShift: number;
  #rowBytes: number;
  #bits: DataView;

  constructor(width: number, height: number, cellShift: number) {
    const [bytes, rows] = [
      Math.ceil(width / (8 << cellShift)),
      Math.ceil(height / (1 << cellShift)),
    ];
    const marginBytes = MAX_CELLS / 8;
    this.#cellShift = cellShift;
    this.#rowBytes = bytes + 2 * marginBytes;
    // The margin round the screen counts as covered.
    const bits = new Uint8Array(this.#rowBytes * (rows + 2 * MAX_CELLS)).fill(255);
    for (let row = MAX_CELLS; row < MAX_CELLS + rows; row++)
      bits.fill(0, row * this.#rowBytes + marginBytes, (row + 1) * this.#rowBytes - marginBytes);
    this.#bits = new DataView(bits.buffer);
  }

  /** Puts a stamp that reaches the screen under those added so far, and says whether any of it might show. */
  addBelow({ touched, solid }: Silhouette, left: number, top: number): boolean {
    const bits = this.#bits;
    const rowBytes = this.#rowBytes;
    const column = (left >> this.#cellShift) + MAX_CELLS;
    const first = ((top >> this.#cellShift) + MAX_CELLS) * rowBytes + (column >> 3);
    const shift = column & 7;
    let open = 0;
    for (let row = 0; row < touched.length && !open; row++)
      open = (touched[row] << shift) & ~bits.getInt32(first + row * rowBytes, true);
    if (!open) return false;
    for (let row = 0, at = first; row < solid.length; row++, at += rowBytes)
      bits.setInt32(at, bits.getInt32(at, true) | (solid[row] << shift), true);
    return true;
  }
}
