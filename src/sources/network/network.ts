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

const MAX_REPLY_BYTES = 256 * 1024 * 1024;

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
    headers: Record<string, string> = {},
    known?: RequestChanges,
    isFresh = false,
  ): Promise<Reply> {
    const file = localFiles.get(url.split('#')[0]);
    if (file)
      return {
        bytes: new Uint8Array(await file.arrayBuffer()),
        url,
        contentType: file.type,
        status: 200,
      };
    const send = (changes: RequestChanges): Promise<Reply> =>
      download(
        changes.url ?? url,
        {
          headers: { ...headers, ...changes.headers },
          credentials: changes.credentials,
          cache: isFresh ? 'no-cache' : undefined,
        },
        signal,
      );
    try {
      return await send(known ?? (this.isTransforming ? await this.changesFor(url, kind) : {}));
    } catch (error) {
      if (!(error instanceof HttpError && error.status === 401 && this.isTransforming)) throw error;
      return send(await this.changesFor(url, kind, true));
    }
  }
}

async function download(url: string, init: RequestInit, signal: AbortSignal): Promise<Reply> {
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
    if (size > MAX_REPLY_BYTES)
      limits.abort(
        new Error(`it is larger than ${MAX_REPLY_BYTES / 1024 / 1024} MB, which is the limit`),
      );
    limits.signal.throwIfAborted();
  };
  let response: Response | undefined;
  const chunks: Uint8Array[] = [];
  let size = 0;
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
  const reply = {
    bytes: await joined(chunks, size, signal),
    url: response.url || url,
    contentType: response.headers.get('content-type') ?? '',
    status: response.status,
  };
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
