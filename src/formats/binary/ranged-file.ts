import type { DataFile } from '../data-file.js';

/** Reads parts of a file through range requests, or from memory once a server has sent it whole. */
export class RangedFile {
  #file: DataFile;
  #start: Uint8Array = new Uint8Array();
  isWhole = false;

  constructor(file: DataFile) {
    this.#file = file;
  }

  /** Fetches the start of the file, and keeps it. */
  async open(length: number): Promise<Uint8Array> {
    if (this.#file.isRequested) return this.whole();
    const bytes = await this.read(0, length);
    if (!this.isWhole) this.#start = bytes;
    this.isWhole ||= bytes.length < length;
    return bytes;
  }

  async whole(): Promise<Uint8Array> {
    if (!this.isWhole) this.#start = await this.#file.bytes();
    this.isWhole = true;
    return this.#start;
  }

  /** Fewer bytes come back if the file ends first. */
  async read(start: number, length: number, signal?: AbortSignal): Promise<Uint8Array> {
    if (!this.isWhole && start + length > this.#start.length) {
      const headers = { Range: `bytes=${start}-${start + length - 1}` };
      const { bytes, status } = await this.#file.context.fetch(this.#file.url, { headers, signal });
      if (status === 206) return bytes;
      [this.#start, this.isWhole] = [bytes, true];
    }
    return this.#start.subarray(start, start + length);
  }
}
