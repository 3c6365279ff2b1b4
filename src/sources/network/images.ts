import { serverMessage } from '../../markup/documents/server-message.js';
import { messageOf, warn } from '../../support/warnings.js';
import { HttpError, textOf, type Network, type Reply, type RequestKind } from './network.js';

/** The browser will not say why an `img` failed. */
class OpaqueImageError extends Error {}

function showImage(url: string, signal: AbortSignal): Promise<HTMLImageElement> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const image = new Image();
    image.alt = '';
    image.draggable = false;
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

function notAnImage(reply: Reply): Error {
  const text = textOf({ ...reply, bytes: reply.bytes.subarray(0, 20_000) });
  return new Error(
    text.includes('\0')
      ? 'the reply is not an image that this browser can show'
      : `the server sent a message in place of an image: ${serverMessage(text)}`,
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
  const changes = network.isTransforming ? await network.changesFor(url, kind) : {};
  if (!readable && !changes.headers && !changes.credentials) {
    try {
      return await showImage(changes.url ?? url, signal);
    } catch (error) {
      // It may have been a 401, which only a fetch can tell.
      if (!network.isTransforming || signal.aborted) throw error;
    }
  }
  const reply = await network.get(url, kind, signal, { changes });
  return imageFromBytes(reply.bytes, reply.contentType, signal).catch(() => {
    signal.throwIfAborted();
    throw notAnImage(reply);
  });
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
  if (reported.get(element) === version) return;
  const timing = performance.getEntriesByName(url).at(-1) as PerformanceResourceTiming | undefined;
  if (error instanceof OpaqueImageError && timing && timing.responseStatus >= 400)
    error = new HttpError(timing.responseStatus, '');
  reported.set(element, version);
  if (error instanceof OpaqueImageError) {
    const opaque = error;
    error = await network.get(url, 'image', new AbortController().signal).then(
      (reply) =>
        reply.contentType.startsWith('image/') && reply.bytes[0] !== 0x3c
          ? opaque
          : notAnImage(reply),
      (failure: unknown) => (failure instanceof HttpError ? failure : opaque),
    );
  }
  warn(element, `could not load ${url}: ${messageOf(error)}`);
}
