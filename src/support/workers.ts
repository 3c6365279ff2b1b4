import { vouchForWorker } from './trusted-types.js';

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

/** For work that the page can do itself: undefined if the worker cannot start. It must post a message when it has. */
export function tryWorker(script: () => URL): Promise<ReturnType<typeof startWorker> | undefined> {
  return new Promise<ReturnType<typeof startWorker> | undefined>((resolve) => {
    const started = startWorker(script());
    started.worker.onmessage = () => resolve(started);
    started.worker.onerror = () => (started.stop(), resolve(undefined));
  }).catch(() => undefined);
}
