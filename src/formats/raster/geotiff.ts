/** The page's side of the GeoTIFF worker, which runs while any file is open. */
import { numberAttribute } from '../../support/numbers.js';
import { messageOf } from '../../support/warnings.js';
import { RangedFile } from '../binary/ranged-file.js';
import { startWorker } from '../../support/workers.js';
import type { DataFile } from '../data-file.js';
import type {
  FromWorker,
  Question,
  Sampling,
  TiffInfo,
  ToWorker,
  Values,
} from './geotiff-messages.js';
import { PAGE_BYTES } from './tiff-bytes.js';

/** No more tiles than this are with the worker at once, so that those of a view that has passed cost nothing. */
const MAX_AT_ONCE = 24;

export interface GeoTiff {
  info: TiffInfo;
  sample: (sampling: Sampling, signal?: AbortSignal) => Promise<Values[]>;
}

const files = new Map<number, (start: number, length: number) => Promise<Uint8Array>>();
const questions = new Map<
  number,
  { file: number; settle: (reply: { answer?: unknown; error?: string }) => void }
>();
let running: ReturnType<typeof startWorker> | undefined;
let count = 0;

function post(message: ToWorker, transfer: ArrayBufferLike[] = []): void {
  running?.worker.postMessage(message, transfer);
}

function start(): ReturnType<typeof startWorker> {
  const started = startWorker(new URL('./geotiff-worker.js', import.meta.url));
  started.worker.onerror = ({ message }) => {
    for (const { settle } of questions.values())
      settle({
        error: `its reader could not run (${message ?? 'could not load geotiff-worker.js'})`,
      });
    started.stop();
    running = undefined;
  };
  started.worker.onmessage = async ({ data }: MessageEvent<FromWorker>) => {
    if ('id' in data) return questions.get(data.id)?.settle(data);
    try {
      const bytes = (await files.get(data.file)!(data.start, data.length)).slice();
      post({ read: data.read, bytes }, [bytes.buffer]);
    } catch (error) {
      post({ read: data.read, error: messageOf(error) });
    }
  };
  return started;
}

function ask<Answer>(file: number, question: Question): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const id = ++count;
    const settle = ({ answer, error }: { answer?: unknown; error?: string }): void => {
      questions.delete(id);
      if (error === undefined) resolve(answer as Answer);
      else reject(new Error(error));
    };
    questions.set(id, { file, settle });
    if (files.has(file)) post({ id, file, ...question });
    else settle({ error: 'it has been closed' });
  });
}

function close(file: number): void {
  for (const question of questions.values())
    if (question.file === file) question.settle({ error: 'it has been closed' });
  files.delete(file);
  post({ file, close: true });
  if (files.size) return;
  running?.stop();
  running = undefined;
}

/** It stays open until the file's signal aborts. */
export async function openGeoTiff(file: DataFile): Promise<GeoTiff> {
  file.signal.throwIfAborted();
  const [id, ranged] = [++count, new RangedFile(file)];
  // The worker starts while the header is on its way.
  const header = ranged.open(PAGE_BYTES);
  files.set(id, (from, length) => header.then(() => ranged.read(from, length)));
  running ??= start();
  file.signal.addEventListener('abort', () => close(id));
  const opening = ask<TiffInfo>(id, { open: { nodata: numberAttribute(file.layer, 'nodata') } });
  const [info] = await Promise.all([opening, header]).catch((error: unknown) => {
    close(id);
    throw error;
  });
  const busy = new Set<Promise<unknown>>();
  return {
    info,
    async sample(sampling, signal) {
      while (busy.size >= MAX_AT_ONCE) await Promise.race(busy);
      signal?.throwIfAborted();
      const answer = ask<Values[]>(id, { sample: sampling });
      const done: Promise<unknown> = answer.catch(() => {}).then(() => busy.delete(done));
      busy.add(done);
      return answer;
    },
  };
}
