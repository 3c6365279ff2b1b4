/** What sets our own formats apart from a page's. */
import type { DataFile, FeatureFile } from './data-file.js';
import type { Format, FormatInput, FormatResult } from './format.js';

/** A file comes back as itself if it is MapML, or nothing else that we know. */
export type FileResult = FormatResult | FeatureFile | ServiceMarkup | DataFile;

/** MapML that we wrote for a service. It suits only the projection that the map had at the time. */
export interface ServiceMarkup {
  type: 'Markup';
  elements: Element[];
  name?: string;
}

export interface Reader {
  read: (file: DataFile, format: string) => Promise<FileResult>;
}

export interface BuiltIn {
  load: () => Promise<Reader>;
  isBinary: boolean;
  /** Whether its reader can start on a file that is still arriving. */
  streams?: boolean;
}

export const builtIns = new WeakMap<Format, BuiltIn>();

/** The file behind each input. */
export const filesOf = new WeakMap<FormatInput, DataFile>();

export const isVectorUrl = (url: string): boolean => /\.(pbf|mvt|mlt)($|\?)/i.test(url);
