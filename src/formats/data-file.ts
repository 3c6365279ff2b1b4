/** What our own readers are given and what they return. A page's formats see only `FormatInput`. */
import type { Projection } from '../crs/projection.js';
import type { Box } from '../geometry/box.js';
import { decodeLongText, type LongText } from '../markup/documents/encoding.js';
import type { JsonFeature, JsonObject } from './geojson-reader.js';

export interface Content {
  bytes: Uint8Array<ArrayBuffer>;
  /** Where it came from, after any redirects. */
  url: string;
  contentType: string;
  status?: number;
}

/** Sees the first bytes of a download, and may throw to stop it. */
export type Inspector = (start: Content) => Promise<unknown>;

export interface FetchOptions {
  headers?: Record<string, string>;
  kind?: 'features';
  inspect?: Inspector;
  signal?: AbortSignal;
}

/** What all the files of one layer share. */
export interface FileContext {
  layer: Element;
  /** The map's, for a service that can answer in it. */
  projection: Projection;
  /** Set for a table that is to be joined, whose rows all become features with no geometry. */
  needsNoPlaces?: boolean;
  signal: AbortSignal;
  warn: (message: string) => void;
  fetch: (url: string, options?: FetchOptions) => Promise<Content>;
}

export interface FileOrigin {
  url: string;
  /** The end of its path, whose extension may tell its format. */
  name: string;
  /** The layer, sheet or object that `#name` picks. */
  part?: string;
  /** Given if it is at hand, and need not be downloaded. */
  content?: Content;
  /** What to download it with. */
  headers?: Record<string, string>;
  /** The files of the archive that it is in, by path. */
  archive?: Map<string, Uint8Array<ArrayBuffer>>;
  /** The file that held it or linked to it. */
  parent?: DataFile;
}

/** A file or service too large to read whole, which can find the features in a box. */
export interface IndexedFeatures {
  /** Round them all, in the file's own system. */
  bounds: Box;
  /** A feature that is still wanted stays the same object. `isPartial` says that some were left out. */
  within: (
    boxes: Box[],
    signal: AbortSignal,
  ) => Promise<{ features: JsonFeature[]; isPartial?: boolean }>;
}

/** What our readers add to a collection. No file can hold a symbol, so none can forge these. */
export const EXTRAS = Symbol();

export interface FeatureFile extends JsonObject {
  type: 'FeatureCollection';
  features: JsonFeature[];
  [EXTRAS]?: {
    /** Styles and credits, for the layer's shadow root. */
    elements?: Element[];
    index?: IndexedFeatures;
    isBasemap?: boolean;
  };
}

/** A file that is downloaded when it is first needed, or that came out of another. */
export class DataFile {
  readonly context: FileContext;
  readonly origin: FileOrigin;
  readonly layer: Element;
  readonly signal: AbortSignal;
  readonly warn: (message: string) => void;
  url: string;
  #content?: Promise<Content>;

  constructor(context: FileContext, origin: FileOrigin) {
    this.context = context;
    this.origin = origin;
    this.url = origin.url;
    ({ layer: this.layer, signal: this.signal, warn: this.warn } = context);
    if (origin.content) this.#content = Promise.resolve(origin.content);
  }

  /** Whether its content is at hand, or on its way. */
  get isRequested(): boolean {
    return this.#content !== undefined;
  }

  content(inspect?: Inspector): Promise<Content> {
    return (this.#content ??= this.context
      .fetch(this.url, { headers: this.origin.headers, inspect })
      .then((content) => ((this.url = content.url), content)));
  }

  bytes = async (): Promise<Uint8Array<ArrayBuffer>> => (await this.content()).bytes;

  async longText(): Promise<LongText> {
    const { bytes, contentType } = await this.content();
    const type = this.layer.getAttribute('type') ?? '';
    return decodeLongText(bytes, /charset=/i.test(type) ? type : contentType, this.signal, () =>
      this.warn(
        'its text is not UTF-8 and names no encoding, so it may look wrong; save it as UTF-8, or name its encoding as in type="text/csv; charset=windows-1251"',
      ),
    );
  }
}
