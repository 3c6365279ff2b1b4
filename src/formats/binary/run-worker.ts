/** Runs a reader in a worker of its own. The libraries behind these read a whole file in one go. */
import { vouchForWorker } from '../../support/trusted-types.js';
import type { WorkerMessage } from './workers/serve.js';

export interface Outcome<Result, Item> {
  result: Result;
  /** What the worker sent in batches. */
  items: Item[];
}

export function startWorker(script: URL): { worker: Worker; stop: () => void } {
  // A worker must come from the page's origin, but it may import from another.
  // A page on a disk, such as the map maker saves, can start only a classic worker from a blob.
  const isPacked = script.protocol === 'blob:';
  const isElsewhere = !isPacked && script.origin !== location.origin;
  const url = isElsewhere
    ? URL.createObjectURL(
        new Blob([`import ${JSON.stringify(script)}`], { type: 'text/javascript' }),
      )
    : script.href;
  const worker = new Worker(vouchForWorker(url) as string, {
    type: isPacked ? 'classic' : 'module',
  });
  return { worker, stop: () => (worker.terminate(), isElsewhere && URL.revokeObjectURL(url)) };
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
