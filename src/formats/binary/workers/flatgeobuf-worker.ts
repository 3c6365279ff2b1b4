/** Decodes and projects FlatGeobuf records, a piece for each request. */
import type { Geography } from '../../../crs/projection.js';
import { messageOf } from '../../../support/warnings.js';
import { buffersOf, geographyFor, pack } from '../../streaming/packing.js';
import type { Piece, Terms } from '../../streaming/pieces.js';
import { featureAt, type Layout } from '../flatgeobuf-records.js';

/** First the settings, and then records. */
export type RecordsRequest =
  { layout: Layout; terms: Terms } | { source: Piece['source']; starts: Int32Array };

export type RecordsReply = Piece | { error: string };

let layout: Layout;
let geography: Geography | undefined;

onmessage = ({ data }: MessageEvent<RecordsRequest>) => {
  if ('layout' in data) {
    [layout, geography] = [data.layout, geographyFor(data.terms, data.layout.system)];
    return;
  }
  try {
    const features = Array.from(data.starts, (at) => featureAt(data.source, at, layout));
    const piece = pack(features, data.source, geography);
    postMessage(piece, { transfer: buffersOf(piece) });
  } catch (error) {
    postMessage({ error: messageOf(error) } satisfies RecordsReply);
  }
};
postMessage('ready');
