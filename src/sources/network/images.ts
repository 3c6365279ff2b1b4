import { serverMessage } from '../../markup/documents/server-message.js';
import { remember } from '../../support/lists.js';
import { delay } from '../../support/scheduling.js';
import { messageOf, warn } from '../../support/warnings.js';
import {
  HttpError,
  MAX_RETRIES,
  textOf,
  type Network,
  type Reply,
  type RequestChanges,
  type RequestKind,
} from './network.js';

/** How long one look at why a server's images fail stands for all that do. */
const PROBE_INTERVAL_MS = 10_000;

/** An `img` cannot read `Retry-After`, so this long passes before a fetch asks for it. */
const BLIND_PAUSE_MS = 2000;

/** The browser will not say why an `img` failed. */
class OpaqueImageError extends Error {}

/** The server had nothing to show, which is no fault. */
class EmptyImage extends Error {}

interface Probe {
  url: string;
  expires: number;
  /** The real cause, if the server lets us read it. */
  cause: Promise<Error | undefined>;
}

const probes = new WeakMap<Network, Map<string, Probe>>();

function showImage(
  url: string,
  signal: AbortSignal,
  referrerPolicy?: string,
): Promise<HTMLImageElement> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const image = new Image();
    image.alt = '';
    image.draggable = false;
    if (referrerPolicy) image.referrerPolicy = referrerPolicy;
    const cancel = (): void => {
      image.removeAttribute('src');
      reject(signal.reason as Error);
    };
    signal.addEventListener('abort', cancel, { once: true });
    image.onload = image.onerror = (event): void => {
      signal.removeEventListener('abort', cancel);
      if ((event as Event).type === 'load') resolve(image);
      else reject(new OpaqueImageError('it could not be shown as an image'));
    };
    image.src = url;
  });
}

/** Makes an image of bytes that we fetched ourselves. */
export async function imageFromBytes(
  bytes: BufferSource,
  type: string,
  signal: AbortSignal,
): Promise<HTMLImageElement> {
  const url = URL.createObjectURL(new Blob([bytes], { type }));
  try {
    return await showImage(url, signal);
  } finally {
    URL.revokeObjectURL(url);
  }
}

export function notAnImage(reply: Reply): Error {
  if (reply.status === 204) return new EmptyImage();
  const text = textOf({ ...reply, bytes: reply.bytes.subarray(0, 20_000) });
  return new Error(
    text.includes('\0')
      ? 'the reply is not an image that this browser can show'
      : `the server sent a message in place of an image: ${serverMessage(text)}`,
  );
}

/** The status of a failed `img`. It is 0 for one from another origin. */
function statusOf(url: string): number {
  return (
    (performance.getEntriesByName(url).at(-1) as PerformanceResourceTiming)?.responseStatus ?? 0
  );
}

/** Fetches an image that failed, to read what the server said. @param isExact Whether a look at another of its images will not do. */
function probe(network: Network, url: string, kind: RequestKind, isExact: boolean): Probe['cause'] {
  const byServer = remember(probes, network, () => new Map<string, Probe>());
  const server = url.split('/', 3)[2];
  const last = byServer.get(server);
  if (last && last.expires > Date.now() && (last.url === url || !isExact)) return last.cause;
  const cause = network.get(url, kind, new AbortController().signal, { retries: 0 }).then(
    (reply) =>
      reply.contentType.startsWith('image/') && reply.bytes.length && reply.bytes[0] !== 0x3c
        ? undefined
        : notAnImage(reply),
    (failure: unknown) => {
      if (failure instanceof HttpError) return failure;
      // Without CORS there will never be anything to learn.
      fresh.expires = Infinity;
      return undefined;
    },
  );
  const fresh: Probe = { url, cause, expires: Date.now() + PROBE_INTERVAL_MS };
  byServer.set(server, fresh);
  return cause;
}

/** Whether an `img` failed because its server asks for a pause. */
async function wasTurnedAway(
  network: Network,
  url: string,
  kind: RequestKind,
  signal: AbortSignal,
): Promise<boolean> {
  const status = statusOf(url);
  if (status && status !== 429 && status !== 503) return false;
  if (status) await delay(BLIND_PAUSE_MS, signal);
  const cause = network.pauseFor(url, kind) ? undefined : await probe(network, url, kind, false);
  // The next refusal needs a look of its own.
  if ((cause as HttpError | undefined)?.retryAt) probes.delete(network);
  const hasRecovered = status > 0 && !cause;
  return (
    hasRecovered ||
    network.pauseFor(url, kind) > 0 ||
    Boolean((cause as HttpError | undefined)?.retryAt)
  );
}

/**
 * Loads an image as a plain `img`, which needs no CORS and sends cookies. It is fetched instead
 * if it must be `readable` by WebGL, or if the request transform adds what an `img` cannot send.
 */
export async function loadImage(
  network: Network,
  url: string,
  kind: RequestKind,
  signal: AbortSignal,
  readable = false,
): Promise<HTMLImageElement> {
  const { keeper } = network;
  const fetched = async (changes?: RequestChanges): Promise<HTMLImageElement> => {
    const reply = await network.get(url, kind, signal, { changes });
    return imageFromBytes(reply.bytes, reply.contentType, signal).catch(() => {
      signal.throwIfAborted();
      throw notAnImage(reply);
    });
  };
  if (keeper)
    return fetched().catch(async (error: Error) => {
      if (readable || !(error.cause instanceof TypeError)) throw error;
      const image = await loadImage(network.forLayer(null), url, kind, signal).catch(() =>
        Promise.reject(error),
      );
      warn(
        keeper,
        'its images are not being kept, because their server does not allow this page to read them (CORS)',
      );
      return image;
    });
  const changes = await network.changesFor(url, kind);
  for (let retries = 0; !readable && !changes.headers && !changes.credentials; retries++) {
    await network.turn(url, kind, signal);
    try {
      return await showImage(changes.url ?? url, signal, changes.referrerPolicy);
    } catch (error) {
      if (signal.aborted) throw error;
      // It may have been a 401, which only a fetch can tell.
      if (network.isTransforming) break;
      if (retries === MAX_RETRIES || !(await wasTurnedAway(network, url, kind, signal)))
        throw error;
    }
  }
  return fetched(changes);
}

const reported = new WeakMap<Element, unknown>();

/**
 * Says why an element's content failed: once for each `version` of its settings, as the next hundred tiles will fail alike.
 * For a plain image that takes one more request, to read what the server said.
 */
export async function reportFailure(
  element: Element,
  version: unknown,
  network: Network,
  url: string,
  error: unknown,
): Promise<void> {
  const status = error instanceof OpaqueImageError ? statusOf(url) : 0;
  if (reported.get(element) === version || status === 204 || error instanceof EmptyImage) return;
  reported.set(element, version);
  if (status >= 400) error = new HttpError(status, '');
  else if (error instanceof OpaqueImageError)
    error = (await probe(network, url, 'image', true)) ?? error;
  if (!(error instanceof EmptyImage)) warn(element, `could not load ${url}: ${messageOf(error)}`);
}
