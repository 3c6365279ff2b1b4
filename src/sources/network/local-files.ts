/** Files that a visitor supplied. We read them directly, so that no content security policy stands in the way. */
import {
  INSPECTED_BYTES,
  MAX_REPLY_BYTES,
  TOO_LARGE,
  type Inspector,
  type Reply,
} from './download.js';

const localFiles = new Map<string, File>();

export function urlOfFile(file: File): string {
  const url = URL.createObjectURL(file);
  localFiles.set(url, file);
  return `${url}#${encodeURIComponent(file.name)}`;
}

/** Lets go of a file, given what `urlOfFile` returned. */
export function releaseFile(url: string): void {
  const [address] = url.split('#');
  if (localFiles.delete(address)) URL.revokeObjectURL(address);
}

/** Undefined if the URL is not that of such a file. */
export function readLocalFile(
  url: string,
  range?: string,
  inspect?: Inspector,
): Promise<Reply> | undefined {
  const file = localFiles.get(url.split('#')[0]);
  if (!file) return undefined;
  const read = async (start: number, end: number, status = 200): Promise<Reply> => {
    if (end - start > MAX_REPLY_BYTES) throw new Error(TOO_LARGE);
    const bytes = new Uint8Array(await file.slice(start, end).arrayBuffer());
    return { bytes, url, contentType: file.type, status };
  };
  const [start, last] = range?.match(/\d+/g)?.map(Number) ?? [];
  if (last) return read(start, last + 1, 206);
  return read(0, INSPECTED_BYTES)
    .then(inspect)
    .then(() => read(0, file.size));
}
