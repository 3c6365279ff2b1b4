/** Has a worker read large GeoJSON as it arrives, and shows the features so far. */
import { Deferred, Slices } from '../../support/scheduling.js';
import { tryWorker } from '../../support/workers.js';
import type { DataFile } from '../data-file.js';
import type { JsonFeature, JsonObject } from '../geojson-reader.js';
import { parseList } from './geojson-splitter.js';
import type { StreamReply, StreamRequest } from './geojson-worker.js';
import { Instalments } from './instalments.js';
import { featuresOfPiece, termsOf } from './packed-features.js';

const decode = (source: Uint8Array): JsonFeature[] => parseList(new TextDecoder().decode(source));

/** Undefined if it is not a sound list of features in UTF-8, or no worker can start. The page then reads it, and says what is wrong. */
export async function streamGeoJson(file: DataFile): Promise<JsonObject | undefined> {
  const started = await tryWorker(() => new URL('./geojson-worker.js', import.meta.url));
  if (!started) return undefined;
  const { worker, stop } = started;
  const { arrival, signal } = file;
  const { geography } = file.context.projection;
  const instalments = new Instalments(file);
  const outcome = new Deferred<JsonObject | undefined>();
  const features: JsonFeature[] = [];
  let bytesRead = 0;
  const abort = (): void => outcome.reject(signal.reason as Error);
  const send = (request: StreamRequest, transfer: ArrayBuffer[] = []): void =>
    worker.postMessage(request, transfer);

  worker.onerror = () => outcome.resolve(undefined);
  worker.onmessage = ({ data }: MessageEvent<StreamReply>) => {
    if (!data || 'rest' in data)
      return outcome.resolve(data ? { ...data.rest, features } : undefined);
    bytesRead += data.piece.source.length;
    for (const feature of featuresOfPiece(data.piece, geography, decode)) features.push(feature);
    const expected = (features.length * (arrival.total ?? arrival.loaded)) / bytesRead;
    instalments.offer(data.head, features, expected);
  };
  signal.addEventListener('abort', abort);
  try {
    signal.throwIfAborted();
    send(termsOf(file));
    const slices = new Slices(signal);
    for await (const chunk of arrival.chunks()) {
      if (outcome.settled) break;
      const copy = chunk.slice();
      send(copy, [copy.buffer]);
      if (slices.isOver) await slices.next();
    }
    send(null);
    return await outcome.promise;
  } finally {
    signal.removeEventListener('abort', abort);
    worker.onmessage = null;
    stop();
    await instalments.end();
  }
}
