/** Has large tiles cut by one worker, which all maps share. The page cuts small ones, and all of them if no worker can start. */
import type { Batch } from '../../../data/row.js';
import { Deferred, Slices } from '../../../support/scheduling.js';
import { tryWorker } from '../../../support/workers.js';
import { fillOrder, type PackedOrder } from './tile-order.js';
import type { TileReply, TileRequest } from './tile-worker.js';

/** A tile of fewer numbers is cut sooner than a worker would start. */
const WORTH_SENDING = 50_000;

/** A batch of so many lines or areas is likely to have such tiles. */
export const MANY_PARTS = 2000;

const awaited = new Map<number, Deferred<ArrayBuffer>>();
let starting: ReturnType<typeof tryWorker> | undefined;
let [lastId, engines] = [0, 0];

async function start(): ReturnType<typeof tryWorker> {
  const started = await tryWorker(() => new URL('./tile-worker.js', import.meta.url));
  if (!started) return undefined;
  started.worker.onmessage = ({ data }: MessageEvent<TileReply>) => {
    if ('tile' in data) awaited.get(data.id)?.resolve(data.tile);
    else awaited.get(data.id)?.reject(new Error(data.error));
  };
  return started;
}

/** The worker ends when the last engine does. */
export function keepTileWorker(signal: AbortSignal): void {
  engines++;
  signal.addEventListener('abort', () => {
    if (--engines) return;
    void starting?.then((started) => started?.stop());
    starting = undefined;
  });
}

/** Starts the worker ahead of the engine's requests, if it will be needed. */
export function expectTiles({ partCount, looks }: Batch): void {
  if (partCount >= MANY_PARTS && looks.some(({ kind }) => kind !== 'marker')) starting ??= start();
}

export async function cutTile(order: PackedOrder, signal: AbortSignal): Promise<ArrayBuffer> {
  const isWorthSending = engines > 0 && order.numbers.length >= WORTH_SENDING;
  const worker = isWorthSending && (await (starting ??= start()))?.worker;
  signal.throwIfAborted();
  if (!worker) return fillOrder(order, new Slices(signal));
  const [id, reply] = [++lastId, new Deferred<ArrayBuffer>()];
  const withdraw = (): void => {
    worker.postMessage({ id } satisfies TileRequest);
    reply.reject(signal.reason as Error);
  };
  awaited.set(id, reply);
  signal.addEventListener('abort', withdraw);
  worker.postMessage({ id, order } satisfies TileRequest, [order.numbers.buffer]);
  try {
    return await reply.promise;
  } finally {
    awaited.delete(id);
    signal.removeEventListener('abort', withdraw);
  }
}
