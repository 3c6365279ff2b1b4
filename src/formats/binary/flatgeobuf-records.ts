/** The records of a FlatGeobuf file, for the page and its worker alike. */
import { ByteBuffer } from 'flatbuffers';
import { Feature } from 'flatgeobuf/lib/mjs/flat-geobuf/feature.js';
import { parseProperties } from 'flatgeobuf/lib/mjs/generic/feature.js';
import { fromGeometry } from 'flatgeobuf/lib/mjs/geojson/geometry.js';
import type { HeaderMeta } from 'flatgeobuf/lib/mjs/header-meta.js';
import type { JsonFeature } from '../geojson-reader.js';

export type Layout = Pick<HeaderMeta, 'columns' | 'geometryType'> & { system?: string };

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The record that starts at `at`, with its length prefix; undefined if it is cut off. */
export function recordAt(bytes: Uint8Array, at: number): Uint8Array | undefined {
  const end = at + 4 <= bytes.length ? at + 4 + viewOf(bytes).getUint32(at, true) : Infinity;
  // A copy, since its numbers must be aligned.
  return end <= bytes.length ? bytes.slice(at, end) : undefined;
}

export function featureAt(bytes: Uint8Array, at: number, layout: Layout): JsonFeature {
  const record = recordAt(bytes, at);
  if (!record) throw new Error('it is cut off, or has changed since it was opened');
  const feature = Feature.getSizePrefixedRootAsFeature(new ByteBuffer(record));
  const shape = feature.geometry();
  return {
    type: 'Feature',
    properties: parseProperties(feature, layout.columns),
    geometry: shape && fromGeometry(shape, layout.geometryType),
  };
}
