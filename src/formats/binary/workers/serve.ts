/** The worker's side of `runWorker`. */
import { messageOf } from '../../../support/warnings.js';

export type WorkerMessage<Result> = { batch: string } | { error: string } | { result: Result };

/** A batch is parsed in one task on the page. JSON is quicker there than a structured clone. */
const BATCH_CHARACTERS = 262_144;

/** What a reader of features returns, once it has sent them. */
export interface LayerSummary {
  name?: string;
  /** How many of the features that were sent are this layer's. */
  count: number;
  crs?: string;
  warnings: string[];
}

/** A value as JSON can hold it. Whole numbers too large for a double become text. */
export function plainValue(value: unknown): unknown {
  if (typeof value === 'bigint')
    return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value !== 'object' || !value) return value;
  if (value instanceof Date) return value.toJSON()?.replace(/T00:00:00\.000Z$|\.000(?=Z)/, '');
  if (value instanceof Uint8Array) return `(${value.length} bytes)`;
  if (Array.isArray(value)) return value.map(plainValue);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plainValue(item)]));
}

export function serve<Request, Result>(
  answer: (request: Request, send: (item: unknown) => void) => Result | Promise<Result>,
  buffersOf: (result: Result) => ArrayBuffer[] = () => [],
): void {
  const post = (message: WorkerMessage<Result>, transfer: ArrayBuffer[] = []): void =>
    postMessage(message, { transfer });
  let batch = '';
  const flush = (): void => {
    if (batch) post({ batch: `[${batch.slice(1)}]` });
    batch = '';
  };
  onmessage = async ({ data }: MessageEvent<Request>) => {
    try {
      const result = await answer(data, (item) => {
        batch += `,${JSON.stringify(item)}`;
        if (batch.length > BATCH_CHARACTERS) flush();
      });
      flush();
      post({ result }, buffersOf(result));
    } catch (error) {
      post({ error: messageOf(error) });
    }
  };
}
