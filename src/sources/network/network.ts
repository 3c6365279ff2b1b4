import { decodeText } from '../../markup/documents/encoding.js';
import { serverMessage } from '../../markup/documents/server-message.js';
import { Slices } from '../../support/scheduling.js';
import { messageOf } from '../../support/warnings.js';

export type RequestKind =
  | 'layer'
  | 'tile'
  | 'image'
  | 'features'
  | 'query'
  | 'search'
  | 'suggestions'
  | 'stylesheet'
  | 'resource';

export interface RequestChanges {
  url?: string;
  headers?: Record<string, string>;
  credentials?: RequestCredentials;
}

/** `retry` is true when the same request has just been refused with status 401. */
export type RequestTransform = (request: {
  url: string;
  kind: RequestKind;
  retry: boolean;
}) => RequestChanges | undefined | void | Promise<RequestChanges | undefined | void>;

export interface Reply {
  bytes: Uint8Array<ArrayBuffer>;
  /** Where it came from, after any redirects. */
  url: string;
  contentType: string;
  status: number;
}

export interface RequestOptions {
  headers?: Record<string, string>;
  /** What `transformRequest` said, if it has been asked already. */
  changes?: RequestChanges;
  /** Whether to go past the browser's cache. */
  isFresh?: boolean;
  /** Sees the start of a long reply while the rest is still to come, and may throw to stop it. */
  inspect?: (start: Reply) => Promise<unknown>;
}

const MAX_REPLY_BYTES = 256 * 1024 * 1024;
const TOO_LARGE = `it is larger than ${MAX_REPLY_BYTES / 1024 / 1024} MB, which is the limit`;

const INSPECTED_BYTES = 16_384;

/** How long a server may send nothing at all. A slow one that keeps sending is waited for. */
const SILENCE_LIMIT_MS = 60_000;

export class HttpError extends Error {
  readonly status: number;

  constructor(status: number, body: string) {
    const said = serverMessage(body);
    super(`the server answered with status ${status}${said ? `: ${said}` : ''}`);
    this.status = status;
  }
}

export function textOf({ bytes, contentType }: Reply): string {
  return decodeText(bytes, contentType);
}

const localFiles = new Map<string, File>();

/** Lets go of a file, given what `urlOfFile` returned. */
export function releaseFile(url: string): void {
  const [address] = url.split('#');
  if (localFiles.delete(address)) URL.revokeObjectURL(address);
}

/** A URL for a file that the visitor supplied. We read it directly, so that no content security policy stands in the way. */
export function urlOfFile(file: File): string {
  const url = URL.createObjectURL(file);
  localFiles.set(url, file);
  return `${url}#${encodeURIComponent(file.name)}`;
}

/** The one door through which a viewer makes requests. */
export class Network {
  #transform: () => RequestTransform | null | undefined;

  constructor(transform: () => RequestTransform | null | undefined) {
    this.#transform = transform;
  }

  get isTransforming(): boolean {
    return Boolean(this.#transform());
  }

  async changesFor(url: string, kind: RequestKind, retry = false): Promise<RequestChanges> {
    return (await this.#transform()?.({ url, kind, retry })) ?? {};
  }

  /** @throws An error whose message completes "could not load …: ". An abort throws the signal's reason. */
  async get(
    url: string,
    kind: RequestKind,
    signal: AbortSignal,
    options: RequestOptions = {},
  ): Promise<Reply> {
    const { headers, changes: known, isFresh, inspect } = options;
    const file = localFiles.get(url.split('#')[0]);
    if (file) return readLocalFile(file, url, options);
    const send = (changes: RequestChanges): Promise<Reply> =>
      download(
        changes.url ?? url,
        {
          headers: { ...headers, ...changes.headers },
          credentials: changes.credentials,
          cache: isFresh ? 'no-cache' : undefined,
        },
        signal,
        inspect,
      );
    try {
      return await send(known ?? (this.isTransforming ? await this.changesFor(url, kind) : {}));
    } catch (error) {
      if (!(error instanceof HttpError && error.status === 401 && this.isTransforming)) throw error;
      return send(await this.changesFor(url, kind, true));
    }
  }
}

async function readLocalFile(
  file: File,
  url: string,
  { headers, inspect }: RequestOptions,
): Promise<Reply> {
  const read = async (start: number, end: number, status = 200): Promise<Reply> => {
    if (end - start > MAX_REPLY_BYTES) throw new Error(TOO_LARGE);
    const bytes = new Uint8Array(await file.slice(start, end).arrayBuffer());
    return { bytes, url, contentType: file.type, status };
  };
  const [start, last] = headers?.Range?.match(/\d+/g)?.map(Number) ?? [];
  if (last) return read(start, last + 1, 206);
  await inspect?.(await read(0, INSPECTED_BYTES));
  return read(0, file.size);
}

async function download(
  url: string,
  init: RequestInit,
  signal: AbortSignal,
  inspect: RequestOptions['inspect'],
): Promise<Reply> {
  const limits = new AbortController();
  let timer = 0;
  const heardFromServer = (): void => {
    clearTimeout(timer);
    timer = setTimeout(
      () =>
        limits.abort(new Error(`the server sent nothing for ${SILENCE_LIMIT_MS / 1000} seconds`)),
      SILENCE_LIMIT_MS,
    );
  };
  const checkSize = (size: number): void => {
    if (size > MAX_REPLY_BYTES) limits.abort(new Error(TOO_LARGE));
    limits.signal.throwIfAborted();
  };
  let response: Response | undefined;
  const chunks: Uint8Array[] = [];
  let size = 0;
  const replySoFar = async ({ url: finalUrl, headers, status }: Response): Promise<Reply> => ({
    bytes: await joined(chunks, size, signal),
    url: finalUrl || url,
    contentType: headers.get('content-type') ?? '',
    status,
  });
  try {
    heardFromServer();
    response = await fetch(url, { ...init, signal: AbortSignal.any([signal, limits.signal]) });
    checkSize(Number(response.headers.get('content-length')));
    const reader = response.body?.getReader();
    const slices = new Slices(signal);
    for (let read = await reader?.read(); read && !read.done; read = await reader!.read()) {
      heardFromServer();
      chunks.push(read.value);
      checkSize((size += read.value.length));
      if (response.ok && size >= INSPECTED_BYTES && size - read.value.length < INSPECTED_BYTES)
        await inspect?.(await replySoFar(response)).catch((refusal) => limits.abort(refusal));
      limits.signal.throwIfAborted();
      // While a fast server keeps ahead, no read has to wait, and they would all be one task.
      if (slices.isOver) await slices.next();
    }
  } catch (error) {
    signal.throwIfAborted();
    limits.signal.throwIfAborted();
    const isElsewhere = !url.startsWith(`${origin}/`);
    const cause = response
      ? 'the connection was lost part-way'
      : `the server could not be reached${isElsewhere ? ', or does not allow this page to read it (CORS)' : ''}`;
    throw new Error(`${cause} (${messageOf(error)})`, { cause: error });
  } finally {
    clearTimeout(timer);
  }
  const reply = await replySoFar(response);
  if (!response.ok) throw new HttpError(response.status, textOf(reply));
  return reply;
}

async function joined(
  chunks: Uint8Array[],
  size: number,
  signal: AbortSignal,
): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(size);
  const slices = new Slices(signal);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
    if (slices.isOver) await slices.next();
  }
  return bytes;
}
