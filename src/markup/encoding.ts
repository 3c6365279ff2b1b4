/** Turning the bytes of any text file into text. */

/** @param onDoubt Hears when the encoding had to be guessed and the result does not look like a Western language. */
export function decodeText(bytes: Uint8Array, contentType = '', onDoubt?: () => void): string {
  const marked = encodingFromBytes(bytes);
  if (marked) return new TextDecoder(marked).decode(bytes);
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, 1024));
  const inHeader = /charset=["']?([\w-]+)/i.exec(contentType)?.[1];
  const inText = /<\?xml[^>]*encoding=["']([\w-]+)|<(?:map-)?meta[^>]*charset=["']?([\w-]+)/i.exec(head);
  try {
    // Legacy text is all but never valid UTF-8, while labels are often stale or a server's default.
    if (!/^(iso-2022|utf-16)/i.test(inHeader ?? '')) return new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
  } catch {
    // It is in some other encoding.
  }
  const labels = [inHeader, inText?.[1] ?? inText?.[2]].filter((label): label is string => !!label && !/^utf-?8$/i.test(label));
  for (const label of labels) {
    try {
      return new TextDecoder(label).decode(bytes);
    } catch {
      // The browser does not know this label.
    }
  }
  // A stray byte or two does not make UTF-8 anything else.
  const damaged = new TextDecoder().decode(bytes);
  const unusual = damaged.slice(0, 1_000_000).replace(/[\0-\x7f]+/g, '');
  if (unusual.replaceAll('\ufffd', '').length >= 0.66 * unusual.length) return damaged;
  const guess = new TextDecoder('windows-1252').decode(bytes);
  if (/[^\0-\x7f\u00a0]{4}/.test(guess)) onDoubt?.();
  return guess;
}

function encodingFromBytes([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}
