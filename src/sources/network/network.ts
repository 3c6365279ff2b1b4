import { delay } from '../../support/scheduling.js';
import { HttpError, download, type Inspector, type Reply } from './download.js';
import { readLocalFile } from './local-files.js';

export { HttpError, textOf, type Reply } from './download.js';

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
  referrerPolicy?: ReferrerPolicy;
}

/** `retry` is true when the same request has just been refused with status 401, or with ArcGIS's 498 or 499. */
export type RequestTransform = (request: {
  url: string;
  kind: RequestKind;
  retry: boolean;
}) => RequestChanges | undefined | void | Promise<RequestChanges | undefined | void>;

export interface RequestOptions {
  headers?: Record<string, string>;
  /** What `transformRequest` said, if it has been asked already. */
  changes?: RequestChanges;
  /** Whether to go past the browser's cache. */
  isFresh?: boolean;
  inspect?: Inspector;
  /** How many times to wait out a `Retry-After`. */
  retries?: number;
}

type Requester = Element & { transformRequest?: RequestTransform | null };

const REFERRER_POLICY =
  /^(no-referrer(-when-downgrade)?|(strict-)?origin(-when-cross-origin)?|same-origin|unsafe-url)$/;

const NOT_SIGNED_IN = [401, 498, 499];

export const MAX_RETRIES = 3;

/** A request waits this long for a busy server. If it must wait longer it fails, without being sent. */
const MAX_WAIT_MS = 60_000;

/** A server that is busy for one document may not be for another, but all its tiles are alike. */
function scopeOf(url: string, kind: RequestKind): string {
  return kind === 'tile' ? url.split('/', 3).join('/') : url.split('?')[0];
}

/** The one door through which a viewer makes requests. */
export class Network {
  #viewer: Requester;
  #refusals = new Map<string, HttpError>();

  constructor(viewer: Requester) {
    this.#viewer = viewer;
  }

  get #referrerPolicy(): ReferrerPolicy | undefined {
    const written = this.#viewer.getAttribute('referrerpolicy')?.toLowerCase() ?? '';
    return REFERRER_POLICY.exec(written)?.[0] as ReferrerPolicy | undefined;
  }

  get isTransforming(): boolean {
    return Boolean(this.#viewer.transformRequest);
  }

  async changesFor(url: string, kind: RequestKind, retry = false): Promise<RequestChanges> {
    const changes = await this.#viewer.transformRequest?.({ url, kind, retry });
    return { ...changes, referrerPolicy: changes?.referrerPolicy ?? this.#referrerPolicy };
  }

  /** How long the server has asked to be left alone, in milliseconds from now. */
  pauseFor(url: string, kind: RequestKind): number {
    return Math.max(0, (this.#refusals.get(scopeOf(url, kind))?.retryAt ?? 0) - Date.now()) || 0;
  }

  /** Resolves once the server may be asked. @throws Its refusal, if that is too far off. */
  async turn(url: string, kind: RequestKind, signal: AbortSignal): Promise<void> {
    for (let wait; (wait = this.pauseFor(url, kind));) {
      if (wait > MAX_WAIT_MS) throw this.#refusals.get(scopeOf(url, kind))!;
      await delay(wait, signal);
    }
  }

  /** @throws An error whose message completes "could not load …: ". An abort throws the signal's reason. */
  async get(
    url: string,
    kind: RequestKind,
    signal: AbortSignal,
    options: RequestOptions = {},
  ): Promise<Reply> {
    const { headers, isFresh, inspect } = options;
    const local = readLocalFile(url, headers?.Range, inspect);
    if (local) return local;
    let { changes, retries = MAX_RETRIES } = options;
    for (let isRenewed = false; ;) {
      await this.turn(url, kind, signal);
      changes ??= await this.changesFor(url, kind);
      const init: RequestInit = {
        headers: { ...headers, ...changes.headers },
        credentials: changes.credentials,
        referrerPolicy: changes.referrerPolicy,
        cache: isFresh ? 'no-cache' : undefined,
      };
      try {
        return await download(changes.url ?? url, init, signal, inspect);
      } catch (error) {
        if (!(error instanceof HttpError)) throw error;
        if (error.retryAt) this.#refusals.set(scopeOf(url, kind), error);
        if (error.retryAt && retries-- > 0) continue;
        if (!NOT_SIGNED_IN.includes(error.status) || !this.isTransforming || isRenewed) throw error;
        changes = await this.changesFor(url, kind, (isRenewed = true));
      }
    }
  }
}
