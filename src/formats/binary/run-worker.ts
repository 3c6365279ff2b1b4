/** Runs a reader in a worker of its own. The libraries behind these read a whole file in one go. */
import { startWorker } from '../../support/workers.js';
import type { WorkerMessage } from './workers/serve.js';

export interface Outcome<Result, Item> {
  result: Result;
  /** What the worker sent in batches. */
  items: Item[];
}

/** @param transfer Buffers that the worker takes over, and that are empty here afterwards. */
export async function runWorker<Result, Item = never>(
  script: URL,
  request: object,
  transfer: ArrayBuffer[],
  signal: AbortSignal,
): Promise<Outcome<Result, Item>> {
  signal.throwIfAborted();
  const { worker, stop } = startWorker(script);
  const done = new AbortController();
  const items: Item[] = [];
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason as Error), {
        signal: done.signal,
      });
      worker.onerror = ({ message }) =>
        reject(
          new Error(`its reader could not run (${message ?? `could not load ${script.href}`})`),
        );
      worker.onmessage = ({ data }: MessageEvent<WorkerMessage<Result>>) => {
        if ('batch' in data) for (const item of JSON.parse(data.batch) as Item[]) items.push(item);
        else if ('error' in data) reject(new Error(data.error));
        else resolve({ result: data.result, items });
      };
      worker.postMessage(request, transfer);
    });
  } finally {
    done.abort();
    stop();
  }
}
