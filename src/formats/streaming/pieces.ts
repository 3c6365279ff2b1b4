/** Some hundreds of features, as a worker hands them to the page. */
import type { PartKind } from '../../data/row.js';
import type { PrimitiveType } from '../../markup/features/geometry.js';

export interface Piece {
  /** As JSON. Those that are packed have no geometry there. */
  features: string;
  /** Where each feature starts in `numbers`, or -1 if it is not packed. */
  starts: Int32Array<ArrayBuffer>;
  /** For each feature, a count of shapes. For each shape, its index in `KINDS` or `TYPES`, and its paths. */
  numbers: Float64Array<ArrayBuffer>;
  /** Whether the shapes are the parts of the map's projection, and not the file's own. */
  isPlaced: boolean;
  /** The features as the file has them. */
  source: Uint8Array<ArrayBuffer>;
}

/** What a worker must know of the page in order to project. */
export interface Terms {
  /** The map's geography, unless only the page can project for it. */
  map?: string;
  /** The author's `crs`. */
  system?: string;
}

export const KINDS: PartKind[] = ['marker', 'line', 'area', 'fill', 'outline'];

export const TYPES: PrimitiveType[] = [
  'Point',
  'MultiPoint',
  'LineString',
  'MultiLineString',
  'Polygon',
];

/** Names that stand for the two geographies that proj4 has no part in. */
export const [MERCATOR_NAME, DEGREES_NAME] = ['mercator', 'degrees'];
