/** FlatGeobuf. A large file with an index is read by view, and any other whole. */
import { ByteBuffer } from 'flatbuffers';
import { GeometryType } from 'flatgeobuf/lib/mjs/flat-geobuf/geometry-type.js';
import { fromByteBuffer, type HeaderMeta } from 'flatgeobuf/lib/mjs/header-meta.js';
import { NODE_ITEM_BYTE_LEN, calcTreeSize, streamSearch } from 'flatgeobuf/lib/mjs/packedrtree.js';
import type { Box } from '../../geometry/box.js';
import { Slices } from '../../support/scheduling.js';
import {
  EXTRAS,
  type DataFile,
  type FeatureFile,
  type IndexedFeatures,
  type ShowStart,
} from '../data-file.js';
import { crsMember, type JsonFeature } from '../geojson-reader.js';
import { binaryRefusal } from '../refusals.js';
import { RecordReader } from './flatgeobuf-reader.js';
import { recordAt, viewOf, type Layout } from './flatgeobuf-records.js';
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

/** The most that one request fetches. Its features can show before the next has come. */
const SPAN_BYTES = 2 * 2 ** 20;

function systemOf({ crs }: HeaderMeta): string | undefined {
  if (crs?.code && /^(epsg)?$/i.test(crs.org ?? '')) return `EPSG:${crs.code}`;
  return /^(GEO|PROJ|COMP|BOUND)/.test(crs?.wkt ?? '') ? crs!.wkt! : undefined;
}

const TOO_MANY = 'there are too many; they show when the map is zoomed in';

class Index implements IndexedFeatures {
  readonly bounds: Box;
  #file: RangedFile;
  #header: HeaderMeta;
  #data: DataFile;
  #start: number;
  #featuresStart: number;
  /** The features of the last view, by where they start. */
  #known = new Map<number, JsonFeature>();

  constructor(data: DataFile, file: RangedFile, header: HeaderMeta, start: number, bounds: Box) {
    this.#data = data;
    this.#file = file;
    this.#header = header;
    this.#start = start;
    this.#featuresStart = start + calcTreeSize(header.featuresCount, header.indexNodeSize);
    this.bounds = bounds;
  }

  async within(
    boxes: Box[],
    signal: AbortSignal,
    show?: ShowStart,
  ): Promise<{ features: JsonFeature[] }> {
    const slices = new Slices(signal);
    const lengths = await this.#search(boxes, slices, signal);
    const offsets = Float64Array.from(lengths.keys()).sort();
    this.#known = await this.#fetch(offsets, lengths, signal, show);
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
    signal: AbortSignal,
    show?: ShowStart,
  ): Promise<Map<number, JsonFeature>> {
    const slices = new Slices(signal);
    const spans: { start: number; end: number; starts: number[] }[] = [];
    for (const [index, start] of offsets.entries()) {
      if (index % 1024 === 0 && slices.isOver) await slices.next();
      if (this.#known.has(start)) continue;
      const [last, end] = [spans.at(-1), start + lengths.get(start)!];
      if (last && start - last.end < GAP_BYTES && end - last.start < SPAN_BYTES) {
        last.end = end;
        last.starts.push(start - last.start);
      } else spans.push({ start, end, starts: [0] });
    }
    const bytes = spans.reduce((sum, { start, end }) => sum + end - start, 0);
    const reader = await RecordReader.open(this.#data, layoutOf(this.#header), bytes, signal);
    try {
      const reads = spans.map(async ({ start, end, starts }) =>
        reader.read(
          await this.#file.read(this.#featuresStart + start, end - start, signal),
          starts,
        ),
      );
      // A failure is met below, in its turn.
      for (const read of reads) read.catch(() => {});
      const found = new Map<number, JsonFeature>();
      const soFar: JsonFeature[] = [];
      let [fresh, taken]: [JsonFeature[], number] = [[], 0];
      for (const offset of offsets) {
        let feature = this.#known.get(offset);
        if (!feature && taken === fresh.length) {
          if (!this.#known.size) show?.(soFar, offsets.length);
          [fresh, taken] = [await reads.shift()!, 0];
        }
        soFar.push((feature ??= fresh[taken++]));
        if (found.set(offset, feature).size % 256 === 0 && slices.isOver) await slices.next();
      }
      return found;
    } finally {
      reader.close();
    }
  }
}

function layoutOf(header: HeaderMeta): Layout {
  return { columns: header.columns, geometryType: header.geometryType, system: systemOf(header) };
}

async function readAll(
  bytes: Uint8Array,
  start: number,
  header: HeaderMeta,
  file: DataFile,
): Promise<JsonFeature[]> {
  const slices = new Slices(file.signal);
  const view = viewOf(bytes);
  const starts: number[] = [];
  let at = start;
  for (
    let end;
    at + 4 <= bytes.length && (end = at + 4 + view.getUint32(at, true)) <= bytes.length;
    at = end
  )
    if (starts.push(at) % 1024 === 0 && slices.isOver) await slices.next();
  const reader = await RecordReader.open(file, layoutOf(header), bytes.length, file.signal);
  const features = await reader.read(bytes, starts).finally(() => reader.close());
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
      return { ...collection, [EXTRAS]: { index: new Index(file, source, header, end, bounds) } };
    }
  }
  return { ...collection, features: await readAll(await source.whole(), indexEnd, header, file) };
}
