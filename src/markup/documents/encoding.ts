/** Turning the bytes of any text file into text. */
import { Slices } from '../../support/scheduling.js';

const PIECE_BYTES = 1024 * 1024;

/** A string, or text kept in pieces because making one string of it would be a long task. */
export interface LongText {
  readonly length: number;
  slice: (start: number, end: number) => string;
}

/** Gives the same text as `decodeText`. A long file in UTF-8 is decoded a piece at a time. */
export async function decodeLongText(
  bytes: Uint8Array,
  contentType: string,
  signal?: AbortSignal,
  onDoubt?: () => void,
): Promise<LongText> {
  const whole = (): string => decodeText(bytes, contentType, onDoubt);
  if (
    bytes.length <= PIECE_BYTES ||
    encodingFromBytes(bytes)?.startsWith('utf-16') ||
    mimicsUtf8(contentType)
  )
    return whole();
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const slices = new Slices(signal);
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    try {
      pieces.push(
        decoder.decode(bytes.subarray(start, start + PIECE_BYTES), {
          stream: start + PIECE_BYTES < bytes.length,
        }),
      );
    } catch {
      return whole();
    }
    if (slices.isOver) await slices.next();
  }
  return inPieces(pieces);
}

function inPieces(pieces: string[]): LongText {
  return {
    length: pieces.reduce((sum, { length }) => sum + length, 0),
    slice(start, end): string {
      let [text, offset] = ['', 0];
      for (const piece of pieces) {
        text += piece.substring(start - offset, end - offset);
        offset += piece.length;
      }
      return text;
    },
  };
}

/** Whether the header names an encoding whose bytes could pass for UTF-8. */
function mimicsUtf8(contentType: string): boolean {
  return /charset=["']?(iso-2022|utf-16)/i.test(contentType);
}

/** @param onDoubt Hears when the encoding had to be guessed and the result does not look like a Western language. */
export function decodeText(bytes: Uint8Array, contentType = '', onDoubt?: () => void): string {
  const marked = encodingFromBytes(bytes);
  if (marked) return new TextDecoder(marked).decode(bytes);
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, 1024));
  const inHeader = /charset=["']?([\w-]+)/i.exec(contentType)?.[1];
  const inText = /<\?xml[^>]*encoding=["']([\w-]+)|<(?:map-)?meta[^>]*charset=["']?([\w-]+)/i.exec(
    head,
  );
  try {
    // Legacy text is all but never valid UTF-8, while labels are often stale or a server's default.
    if (!mimicsUtf8(contentType)) return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // It is in some other encoding.
  }
  const labels = [inHeader, inText?.[1] ?? inText?.[2]].filter(
    (label): label is string => !!label && !/^utf-?8$/i.test(label),
  );
  for (const label of labels) {
    try {
      return new TextDecoder(label).decode(bytes);
    } catch {
      // The browser does not know this label.
    }
  }
  // A stray byte or two does not make UTF-8 anything else.
  const damaged = new TextDecoder().decode(bytes);
  const unusual = damaged
    .slice(damaged.search(/[^\0-\x7f]/))
    .slice(0, 1_000_000)
    .replace(/[\0-\x7f]+/g, '');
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
