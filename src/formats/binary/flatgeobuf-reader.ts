import { ColumnType } from 'flatgeobuf/lib/mjs/flat-geobuf/column-type.js';
import { Deferred, Slices } from '../../support/scheduling.js';
import { tryWorker } from '../../support/workers.js';
import type { DataFile } from '../data-file.js';
import type { JsonFeature } from '../geojson-reader.js';
import { LARGE_BYTES } from '../streaming/arrival.js';
import { featuresOfPiece, termsOf } from '../streaming/packed-features.js';
import type { Piece } from '../streaming/pieces.js';
import { featureAt, viewOf, type Layout } from './flatgeobuf-records.js';
import type { RecordsReply, RecordsRequest } from './workers/flatgeobuf-worker.js';

/** A piece is decoded again when a feature's geometry is asked for, so it is kept small. */
const PIECE_BYTES = 65_536;

/** Turns FlatGeobuf records into features: many in a worker, and a few on the page. */
export class RecordReader {
  #file: DataFile;
  #layout: Layout;
  #signal: AbortSignal;
  #started?: Awaited<ReturnType<typeof tryWorker>>;
  /** In the order in which the worker answers. */
  #awaited: Deferred<Piece>[] = [];

  /** @param bytes How much there is to read. */
  static async open(
    file: DataFile,
    layout: Layout,
    bytes: number,
    signal: AbortSignal,
  ): Promise<RecordReader> {
    // Properties come from the worker as JSON, which cannot hold bytes.
    const suitsWorker =
      bytes >= LARGE_BYTES && !layout.columns?.some(({ type }) => type === ColumnType.Binary);
    const reader = new RecordReader(file, layout, signal);
    if (suitsWorker) await reader.#start();
    return reader;
  }

  private constructor(file: DataFile, layout: Layout, signal: AbortSignal) {
    [this.#file, this.#layout, this.#signal] = [file, layout, signal];
  }

  async #start(): Promise<void> {
    this.#started = await tryWorker(() => new URL('./flatgeobuf-worker.js', import.meta.url));
    const worker = this.#started?.worker;
    if (!worker) return;
    worker.onmessage = ({ data }: MessageEvent<RecordsReply>) => {
      const reply = this.#awaited.shift();
      if ('error' in data) reply?.reject(new Error(data.error));
      else reply?.resolve(data);
    };
    worker.onerror = () => this.close();
    this.#signal.addEventListener('abort', () => this.close());
    worker.postMessage({
      layout: this.#layout,
      terms: termsOf(this.#file),
    } satisfies RecordsRequest);
  }

  /** @param starts Where the wanted records start, in order. */
  async read(bytes: Uint8Array, starts: number[]): Promise<JsonFeature[]> {
    const slices = new Slices(this.#signal);
    const pieces: (JsonFeature[] | Promise<JsonFeature[]>)[] = [];
    for (let [first, next] = [0, 1]; first < starts.length; first = next++) {
      while (starts[next] - starts[first] < PIECE_BYTES) next++;
      const own = starts.slice(first, next);
      pieces.push(
        this.#started
          ? this.#send(bytes, own)
          : own.map((at) => featureAt(bytes, at, this.#layout)),
      );
      if (slices.isOver) await slices.next();
    }
    const features: JsonFeature[] = [];
    for (const piece of pieces) for (const feature of await piece) features.push(feature);
    return features;
  }

  #send(bytes: Uint8Array, own: number[]): Promise<JsonFeature[]> {
    const [first, last, layout] = [own[0], own.at(-1)!, this.#layout];
    const length = last + 4 <= bytes.length ? viewOf(bytes).getUint32(last, true) : 0;
    const source = bytes.slice(first, last + 4 + length);
    const starts = Int32Array.from(own, (at) => at - first);
    const reply = new Deferred<Piece>();
    this.#awaited.push(reply);
    this.#started!.worker.postMessage({ source, starts } satisfies RecordsRequest, [source.buffer]);
    const features = reply.promise.then(unpacker(this.#file, starts, layout));
    // A failure is met by `read`, in its turn.
    features.catch(() => {});
    return features;
  }

  close(): void {
    this.#started?.stop();
    this.#started = undefined;
    for (const reply of this.#awaited.splice(0))
      reply.reject((this.#signal.reason as Error | undefined) ?? new Error('its reader stopped'));
  }
}

/** Apart, so that the features do not keep the bytes of the whole request alive. */
function unpacker(
  file: DataFile,
  starts: Int32Array,
  layout: Layout,
): (piece: Piece) => JsonFeature[] {
  const decode = (source: Uint8Array): JsonFeature[] =>
    Array.from(starts, (at) => featureAt(source, at, layout));
  return (piece) => featuresOfPiece(piece, file.context.projection.geography, decode);
}
