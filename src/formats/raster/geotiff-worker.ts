/** Decodes every open GeoTIFF. It asks the page for bytes, so that they go through the viewer's `Network`. */
import { GeoTIFF } from 'geotiff';
import { messageOf } from '../../support/warnings.js';
import type { FromWorker, TiffInfo, ToWorker } from './geotiff-messages.js';
import { TiffBytes } from './tiff-bytes.js';
import { MAKE_COG } from './tiff-decoders.js';
import { infoOf } from './tiff-info.js';
import { TiffLevel } from './tiff-level.js';
import { sample } from './tiff-sampling.js';

/** A view of the whole file needs all of its smallest level. */
const MAX_PLAIN_MB = 256;

/** A file's overviews and masks come first. A microscope's may go on for thousands of pages. */
const MAX_IMAGES = 48;

/** Bits of NewSubfileType. */
const [OVERVIEW, MASK] = [1, 4];

const files = new Map<number, { info: TiffInfo; levels: TiffLevel[] }>();
const reads = new Map<number, (reply: { bytes?: Uint8Array; error?: string }) => void>();
let readCount = 0;

const post = (message: FromWorker, transfer: ArrayBufferLike[] = []): void =>
  postMessage(message, { transfer });

function readBytes(file: number, start: number, length: number): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    reads.set(++readCount, ({ bytes, error }) =>
      bytes ? resolve(bytes) : reject(new Error(error)),
    );
    post({ file, read: readCount, start, length });
  });
}

async function open(file: number, nodata?: number): Promise<TiffInfo> {
  const source = new TiffBytes((start, length) => readBytes(file, start, length));
  const tiff = await GeoTIFF.fromSource(source as never).catch((error: unknown) => {
    throw error instanceof TypeError ? new Error('it is not a TIFF') : error;
  });
  // What geotiff.js leaves for later, it reads in the wrong order of bytes.
  tiff.parser.eager = !tiff.littleEndian;
  let image = await tiff.getImage();
  const info = await infoOf(image, nodata);
  const [levels, masks] = [[new TiffLevel(image)], [] as TiffLevel[]];
  for (let index = 1; index < MAX_IMAGES && image.getFileDirectory().nextIFDByteOffset; index++) {
    image = await tiff.getImage(index);
    const kind = (await image.getFileDirectory().loadValue('NewSubfileType')) ?? 0;
    if (!(kind & (OVERVIEW | MASK))) break;
    (kind & MASK ? masks : levels).push(new TiffLevel(image));
  }
  levels.sort((a, b) => b.width - a.width);
  for (const level of levels) level.mask = masks.find(({ width }) => width === level.width);
  const megabytes = Math.ceil(levels.at(-1)!.bytes / 2 ** 20);
  if (megabytes > MAX_PLAIN_MB)
    throw new Error(
      `it unpacks to ${megabytes} MB with no smaller overview, and the limit is ${MAX_PLAIN_MB} MB; make it a COG, as in ${MAKE_COG}`,
    );
  await levels[0].decoder;
  files.set(file, { info, levels });
  return info;
}

onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if ('read' in data) {
    reads.get(data.read)!(data);
    reads.delete(data.read);
  } else if ('close' in data) {
    for (const level of files.get(data.file)?.levels ?? []) level.dispose();
    files.delete(data.file);
  } else {
    const { id, file } = data;
    try {
      if ('open' in data) return post({ id, answer: await open(file, data.open.nodata) });
      const { levels, info } = files.get(file)!;
      const answer = await sample(levels, info, data.sample);
      post(
        { id, answer },
        answer.map(({ buffer }) => buffer),
      );
    } catch (error) {
      post({
        id,
        error: error instanceof RangeError ? `it is damaged (${error.message})` : messageOf(error),
      });
    }
  }
};
