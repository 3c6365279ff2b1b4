/** Coordinate systems by name. A few are known from the start, and any other once it has been loaded. */
import proj4 from 'proj4';
import { PLATE_CARREE, geographyFromProj } from './geography.js';
import type { Geography } from './projection.js';
import { findProjection } from './registry.js';

export interface System {
  geography: Geography;
  isInDegrees: boolean;
  /** Whether EPSG gives its northing or latitude first, as OGC services then do. */
  isNorthFirst?: boolean;
}

/** Geographic systems that agree with WGS 84 to within a few metres: NAD83 (two), ETRS89, GDA94, GDA2020, NZGD2000, SIRGAS. */
const LIKE_WGS84 = ['4326', '4979', '4269', '4617', '4258', '4283', '7844', '4167', '4674'];

const loaded = new Map<string, System>();

/** The number in `EPSG:27700`, in its URN or URL, or alone. */
export function epsgCode(name: string): string | undefined {
  return /^(?:[^[{+]*EPSG\b[^[{+]*?)?(\d+)\/?$/i.exec(name)?.[1];
}

/** The geography behind a name such as `EPSG:32618` or `urn:ogc:def:crs:OGC:1.3:CRS84`, if it is known now. */
export function geographyOfCrs(name: string): Geography | undefined {
  const number = epsgCode(name);
  if (/CRS:?84h?$/i.test(name) || LIKE_WGS84.includes(number ?? '')) return PLATE_CARREE;
  const code = number ? `EPSG:${number}` : name;
  if (!loaded.has(code) && !findProjection(code) && /^[\w:]+$/.test(code) && proj4.defs(code))
    loaded.set(code, { geography: geographyFromProj(code), isInDegrees: false });
  return loaded.get(code)?.geography ?? findProjection(code)?.geography;
}

/**
 * Makes an EPSG code, a PROJ string, WKT or PROJJSON known to `geographyOfCrs`.
 * @throws If it cannot be computed.
 */
export async function loadSystem(name: string): Promise<System> {
  const number = epsgCode(name);
  const code = number ? `EPSG:${number}` : name;
  if (!geographyOfCrs(name))
    loaded.set(code, await (await import('./epsg/definitions.js')).defineSystem(code));
  const geography = geographyOfCrs(name)!;
  const isInDegrees = geography === PLATE_CARREE || Boolean(loaded.get(code)?.isInDegrees);
  return {
    geography,
    isInDegrees,
    isNorthFirst: isInDegrees
      ? Boolean(number) && !/CRS:?84/i.test(name)
      : loaded.get(code)?.isNorthFirst,
  };
}

/** Turns easting, northing pairs into longitude, latitude in place. */
export function unprojectAll(coordinates: number[], geography: Geography): void {
  for (let i = 0; i < coordinates.length; i += 2) {
    [coordinates[i], coordinates[i + 1]] = geography.inverse([coordinates[i], coordinates[i + 1]]);
  }
}
