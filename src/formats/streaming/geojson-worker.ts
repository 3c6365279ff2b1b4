/** Decodes, parses and projects a large GeoJSON file while the page is still downloading it. */
import type { Geography } from '../../crs/projection.js';
import { crsName, type JsonObject } from '../geojson-reader.js';
import { GeoJsonSplitter } from './geojson-splitter.js';
import { buffersOf, geographyFor, pack } from './packing.js';
import type { Piece, Terms } from './pieces.js';

/** First the settings, then each chunk, and then null. */
export type StreamRequest = Terms | Uint8Array | null;

/** Pieces, and then the rest of the file; or null, if the page had better read it. */
export type StreamReply = { head: JsonObject; piece: Piece } | { rest: JsonObject } | null;

const decoder = new TextDecoder('utf-8', { fatal: true });
const encoder = new TextEncoder();
const splitter = new GeoJsonSplitter();
let terms: Terms;
let geography: Geography | undefined;
let [hasBegun, hasFailed] = [false, false];

const reply = (message: StreamReply, transfer: ArrayBuffer[] = []): void =>
  postMessage(message, { transfer });

function take(more: string | undefined): void {
  for (const { text, features } of splitter.add(more)) {
    const head = splitter.head!;
    if (!hasBegun && features[0]?.type !== 'Feature') throw new Error('it is not GeoJSON');
    if (!hasBegun) geography = geographyFor(terms, crsName(head));
    hasBegun = true;
    const piece = pack(features, encoder.encode(text), geography);
    reply({ head, piece }, buffersOf(piece));
  }
}

onmessage = ({ data }: MessageEvent<StreamRequest>) => {
  try {
    if (hasFailed) return;
    if (data instanceof Uint8Array) take(decoder.decode(data, { stream: true }));
    else if (data) terms = data;
    else {
      take(decoder.decode());
      take(undefined);
      reply({ rest: splitter.finish() });
    }
  } catch {
    hasFailed = true;
    reply(null);
  }
};
postMessage('ready');
