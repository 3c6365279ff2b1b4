/** FlatGeobuf. A large file with an index is read by view, and any other whole. */
import { ByteBuffer } from 'flatbuffers';
import { Feature } from 'flatgeobuf/lib/mjs/flat-geobuf/feature.js';
import { GeometryType } from 'flatgeobuf/lib/mjs/flat-geobuf/geometry-type.js';
import { parseProperties } from 'flatgeobuf/lib/mjs/generic/feature.js';
import { fromGeometry } from 'flatgeobuf/lib/mjs/geojson/geometry.js';
import { fromByteBuffer, type HeaderMeta } from 'flatgeobuf/lib/mjs/header-meta.js';
import { NODE_ITEM_BYTE_LEN, calcTreeSize, streamSearch } from 'flatgeobuf/lib/mjs/packedrtree.js';
import type { Box } from '../../geometry/box.js';
import { Slices } from '../../support/scheduling.js';
import { EXTRAS, type DataFile, type FeatureFile, type IndexedFeatures } from '../data-file.js';
import { crsMember, type JsonFeature } from '../geojson-reader.js';
import { binaryRefusal } from '../refusals.js';
import { RangedFile } from './ranged-file.js';

const MAGIC_BYTES = 8;
const FIRST_BYTES = 65_536;
const MAX_HEADER_BYTES = 10 * 2 ** 20;

/** Up to this size, one request for it all is quicker than several for a view. */
const WHOLE_BYTES = 4 * 2 ** 20;

/** The most that one view may fetch, of the index and of the features. */
const MAX_INDEX_BYTES = 48 * 2 ** 20;
const MAX_VIEW_BYTES = 256 * 2 ** 20;

/** Features closer together than this are fetched in one request. */
const GAP_BYTES = 32_768;

const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The record that starts at `at`, with its length prefix; undefined if it is cut off. */
function recordAt(bytes: Uint8Array, at: number): Uint8Array | undefined {
  const end = at + 4 <= bytes.length ? at + 4 + viewOf(bytes).getUint32(at, true) : Infinity;
  // A copy, since its numbers must be aligned.
  return end <= bytes.length ? bytes.slice(at, end) : undefined;
}

function featureOf(record: Uint8Array, header: HeaderMeta): JsonFeature {
  const feature = Feature.getSizePrefixedRootAsFeature(new ByteBuffer(record));
  const shape = feature.geometry();
  const properties = parseProperties(feature, header.columns);
  return {
    type: 'Feature',
    properties,
    geometry: shape && fromGeometry(shape, header.geometryType),
  };
}

function systemOf({ crs }: HeaderMeta): string | undefined {
  if (crs?.code && /^(epsg)?$/i.test(crs.org ?? '')) return `EPSG:${crs.code}`;
  return /^(GEO|PROJ|COMP|BOUND)/.test(crs?.wkt ?? '') ? crs!.wkt! : undefined;
}

const TOO_MANY = 'there are too many; they show when the map is zoomed in';

class Index implements IndexedFeatures {
  readonly bounds: Box;
  #file: RangedFile;
  #header: HeaderMeta;
  #start: number;
  #featuresStart: number;
  /** The features of the last view, by where they start. */
  #known = new Map<number, JsonFeature>();

  constructor(file: RangedFile, header: HeaderMeta, start: number, bounds: Box) {
    this.#file = file;
    this.#header = header;
    this.#start = start;
    this.#featuresStart = start + calcTreeSize(header.featuresCount, header.indexNodeSize);
    this.bounds = bounds;
  }

  async within(boxes: Box[], signal: AbortSignal): Promise<{ features: JsonFeature[] }> {
    const slices = new Slices(signal);
    const lengths = await this.#search(boxes, slices, signal);
    const offsets = Float64Array.from(lengths.keys()).sort();
    this.#known = await this.#fetch(offsets, lengths, slices, signal);
    return { features: [...this.#known.values()] };
  }

  /** The length of each feature in the boxes, by where it starts. */
  async #search(boxes: Box[], slices: Slices, signal: AbortSignal): Promise<Map<number, number>> {
    const { featuresCount, indexNodeSize } = this.#header;
    const lengths = new Map<number, number>();
    let [indexBytes, featureBytes] = [0, 0];
    const readNodes = async (at: number, size: number): Promise<ArrayBuffer> => {
      if ((indexBytes += size) > MAX_INDEX_BYTES) throw new Error(TOO_MANY);
      return (await this.#file.read(this.#start + at, size, signal)).slice().buffer;
    };
    for (const [minX, minY, maxX, maxY] of boxes) {
      const hits = streamSearch(
        featuresCount,
        indexNodeSize,
        { minX, minY, maxX, maxY },
        readNodes,
      );
      for await (const [offset, , length] of hits) {
        // The index does not give the length of the last one.
        const size =
          length ||
          4 +
            viewOf(await this.#file.read(this.#featuresStart + offset, 4, signal)).getUint32(
              0,
              true,
            );
        if ((featureBytes += size) > MAX_VIEW_BYTES) throw new Error(TOO_MANY);
        if (lengths.set(offset, size).size % 256 === 0 && slices.isOver) await slices.next();
      }
    }
    return lengths;
  }

  async #fetch(
    offsets: Float64Array,
    lengths: Map<number, number>,
    slices: Slices,
    signal: AbortSignal,
  ): Promise<Map<number, JsonFeature>> {
    const spans: { start: number; end: number }[] = [];
    for (const start of offsets) {
      if (this.#known.has(start)) continue;
      const [last, end] = [spans.at(-1), start + lengths.get(start)!];
      if (last && start - last.end < GAP_BYTES && end - last.start < 4 * WHOLE_BYTES)
        last.end = end;
      else spans.push({ start, end });
    }
    const contents = await Promise.all(
      spans.map(({ start, end }) =>
        this.#file.read(this.#featuresStart + start, end - start, signal),
      ),
    );
    const found = new Map<number, JsonFeature>();
    let span = 0;
    for (const offset of offsets) {
      let feature = this.#known.get(offset);
      while (!feature && spans[span].end <= offset) span++;
      if (!feature) {
        const record = recordAt(contents[span], offset - spans[span].start);
        if (!record) throw new Error('it is cut off, or has changed since it was opened');
        feature = featureOf(record, this.#header);
      }
      if (found.set(offset, feature).size % 16 === 0 && slices.isOver) await slices.next();
    }
    return found;
  }
}

async function readAll(
  bytes: Uint8Array,
  start: number,
  header: HeaderMeta,
  file: DataFile,
): Promise<JsonFeature[]> {
  const slices = new Slices(file.signal);
  const features: JsonFeature[] = [];
  let at = start;
  for (let record; (record = recordAt(bytes, at)); at += record.length)
    if (features.push(featureOf(record, header)) % 16 === 0 && slices.isOver) await slices.next();
  if (at !== bytes.length || features.length < header.featuresCount)
    file.warn(`it is cut off after ${features.length} features`);
  return features;
}

async function readHeader(source: RangedFile): Promise<{ header: HeaderMeta; end: number }> {
  const first = await source.open(FIRST_BYTES);
  if (!first.length) throw new Error('it is empty');
  if (!/^fgb.fgb/.test(String.fromCharCode(...first.subarray(0, 7))))
    throw first.includes(0) ? binaryRefusal(first) : new Error('it is text, and not FlatGeobuf');
  const end =
    first.length < 12 ? Infinity : MAGIC_BYTES + 4 + viewOf(first).getUint32(MAGIC_BYTES, true);
  const record = end < MAX_HEADER_BYTES && recordAt(await source.read(0, end), MAGIC_BYTES);
  if (!record) throw new Error('it is a FlatGeobuf file that is damaged or cut off');
  const header = fromByteBuffer(new ByteBuffer(record));
  if (header.geometryType > GeometryType.GeometryCollection)
    throw new Error(
      'it is a FlatGeobuf file of curves or surfaces; convert it with "ogr2ogr -nlt CONVERT_TO_LINEAR"',
    );
  return { header, end };
}

export async function read(file: DataFile): Promise<FeatureFile> {
  const source = new RangedFile(file);
  const { header, end } = await readHeader(source);
  const { featuresCount, indexNodeSize, title } = header;
  const indexEnd =
    end + (featuresCount && indexNodeSize ? calcTreeSize(featuresCount, indexNodeSize) : 0);
  const collection: FeatureFile = {
    type: 'FeatureCollection',
    features: [],
    name: title,
    ...crsMember(systemOf(header)),
  };
  if (indexEnd > end && !source.isWhole) {
    // Another origin may not tell the file's size, but the last node says where the last feature starts.
    const last = viewOf(await source.read(indexEnd - NODE_ITEM_BYTE_LEN, NODE_ITEM_BYTE_LEN));
    if (indexEnd + Number(last.getBigUint64(32, true)) > WHOLE_BYTES) {
      const root = viewOf(await source.read(end, NODE_ITEM_BYTE_LEN));
      const bounds = [0, 8, 16, 24].map((at) => root.getFloat64(at, true)) as Box;
      return { ...collection, [EXTRAS]: { index: new Index(source, header, end, bounds) } };
    }
  }
  return { ...collection, features: await readAll(await source.whole(), indexEnd, header, file) };
}
