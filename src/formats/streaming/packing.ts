/** The worker's side of a piece: checks and projects the features, and lays their shapes out in one array. */
import { geographyOfCrs } from '../../crs/epsg.js';
import { MERCATOR, PLATE_CARREE, geographyFromProj } from '../../crs/geography.js';
import type { Geography, Projection } from '../../crs/projection.js';
import type { Geometry } from '../../markup/features/geometry.js';
import type { Inherited, Looks } from '../../markup/features/looks.js';
import { PartBuilder } from '../../markup/features/parts.js';
import { NumberWriter } from '../../support/number-list.js';
import { readFeatureGeometry, type JsonFeature, type JsonObject } from '../geojson-reader.js';
import { DEGREES_NAME, KINDS, MERCATOR_NAME, TYPES, type Piece, type Terms } from './pieces.js';

type Shape = [code: number, paths: number[][]];

/** What to project to. Undefined if the file is not in degrees, or only the page knows the map's definition. */
export function geographyFor(
  { map: name, system }: Terms,
  filesSystem: string | undefined,
): Geography | undefined {
  try {
    const from = system ?? filesSystem;
    if (from && geographyOfCrs(from) !== PLATE_CARREE) return undefined;
    if (name === MERCATOR_NAME) return MERCATOR;
    return name === DEGREES_NAME ? PLATE_CARREE : name ? geographyFromProj(name) : undefined;
  } catch {
    return undefined;
  }
}

function ownShapes(geometry: Geometry): Shape[] {
  return 'members' in geometry
    ? geometry.members.flatMap(ownShapes)
    : [[TYPES.indexOf(geometry.type), geometry.paths.map(({ numbers }) => numbers)]];
}

function placedShapes(geometry: Geometry, geography: Geography): Shape[] {
  // Data in degrees has no elements to inherit from, and needs no more of a projection than this.
  const placement = { projection: { geography } as Projection, system: 'gcrs', zoom: 0 } as const;
  const builder = new PartBuilder({} as Looks, placement);
  builder.add(geometry, {} as Inherited);
  return builder.drafts.map(({ kind, paths }) => [KINDS.indexOf(kind), paths]);
}

/** Undefined for a feature that is out of the ordinary, which the page reads or reports as it would in any file. */
function shapesOf(feature: JsonFeature, geography: Geography | undefined): Shape[] | undefined {
  try {
    const written = feature.geometry as JsonObject;
    const isOdd = feature.crs ?? feature.features ?? written.crs ?? written.geometries;
    if (feature.type !== 'Feature' || isOdd) return undefined;
    const geometry = readFeatureGeometry(feature, '')!;
    return geography ? placedShapes(geometry, geography) : ownShapes(geometry);
  } catch {
    return undefined;
  }
}

/** The features are used up. @param geography The map's, if they are in degrees and it is known here. */
export function pack(
  features: JsonFeature[],
  source: Piece['source'],
  geography: Geography | undefined,
): Piece {
  const numbers = new NumberWriter();
  const starts = Int32Array.from(features, (feature) => {
    const [shapes, start] = [shapesOf(feature, geography), numbers.length];
    if (!shapes) return -1;
    numbers.add(shapes.length);
    for (const [code, paths] of shapes) {
      numbers.add(code);
      numbers.addLists(paths);
    }
    feature.geometry = undefined;
    return start;
  });
  return {
    features: JSON.stringify(features),
    starts,
    numbers: numbers.finish(),
    isPlaced: geography !== undefined,
    source,
  };
}

export const buffersOf = ({ starts, numbers, source }: Piece): ArrayBuffer[] =>
  [starts, numbers, source].map(({ buffer }) => buffer);
