import { remember } from '../../support/lists.js';

/** Headers and tables of offsets are read a few bytes at a time, so they are fetched in pages. */
export const PAGE_BYTES = 16_384;
const SMALL_BYTES = 4096;
const KEPT_PAGES = 512;

/** Ranges that lie this close share a request, up to the size below. */
const GAP_BYTES = 2048;
const REQUEST_BYTES = 1 << 20;

interface Range {
  offset: number;
  length: number;
}

type Waiting = Range & { resolve: (bytes: Promise<Uint8Array>) => void };

/** A source for geotiff.js that turns its many small reads into a few requests. */
export class TiffBytes {
  #read: (start: number, length: number) => Promise<Uint8Array>;
  #pages = new Map<number, Promise<Uint8Array>>();
  #waiting: Waiting[] = [];

  constructor(read: (start: number, length: number) => Promise<Uint8Array>) {
    this.#read = read;
  }

  fetch(ranges: Range[]): Promise<ArrayBuffer[]> {
    return Promise.all(
      ranges.map(async ({ offset, length }) => {
        if (length > SMALL_BYTES) {
          const bytes = await this.#queue({ offset, length });
          if (bytes.length < length) throw new Error('it is cut short');
          return bytes.slice().buffer;
        }
        const [first, last] = [offset, offset + length - 1].map((at) =>
          Math.floor(at / PAGE_BYTES),
        );
        const head = (await this.#page(first)).subarray(offset - first * PAGE_BYTES);
        const bytes = new Uint8Array(length);
        if (!head.length) throw new Error('it is cut short');
        bytes.set(head.subarray(0, length));
        if (last > first && offset + head.length === last * PAGE_BYTES)
          bytes.set((await this.#page(last)).subarray(0, length - head.length), head.length);
        return bytes.buffer;
      }),
    );
  }

  #page(index: number): Promise<Uint8Array> {
    if (this.#pages.size > KEPT_PAGES) this.#pages.delete(this.#pages.keys().next().value!);
    return remember(this.#pages, index, () => {
      const page = this.#queue({ offset: index * PAGE_BYTES, length: PAGE_BYTES });
      page.catch(() => this.#pages.delete(index));
      return page;
    });
  }

  #queue(range: Range): Promise<Uint8Array> {
    if (!this.#waiting.length) setTimeout(() => this.#flush());
    return new Promise((resolve) => this.#waiting.push({ ...range, resolve }));
  }

  #flush(): void {
    const waiting = this.#waiting.splice(0).sort((a, b) => a.offset - b.offset);
    for (let from = 0, to = 0; from < waiting.length; from = to) {
      const start = waiting[from].offset;
      let end = start;
      do end = Math.max(end, waiting[to].offset + waiting[to].length);
      while (waiting[++to]?.offset <= end + GAP_BYTES && end - start < REQUEST_BYTES);
      const reply = this.#read(start, end - start);
      for (const { offset, length, resolve } of waiting.slice(from, to))
        resolve(reply.then((bytes) => bytes.subarray(offset - start, offset - start + length)));
    }
  }
}
