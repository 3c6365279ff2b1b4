import proj4 from 'proj4';
import { PLATE_CARREE, geographyFromProj } from './geography.js';
import type { Geography } from './projection.js';
import { findProjection } from './registry.js';

/** Geographic systems that agree with WGS 84 to within a few metres: NAD83 (two), ETRS89, GDA94, GDA2020, NZGD2000, SIRGAS. */
const LIKE_WGS84 = ['4326', '4979', '4269', '4617', '4258', '4283', '7844', '4167', '4674'];

/** The geography behind a name such as `EPSG:32618` or `urn:ogc:def:crs:OGC:1.3:CRS84`, if it is one we know. */
export function geographyOfCrs(name: string): Geography | undefined {
  const number = /EPSG\b.*?(\d+)$/i.exec(name)?.[1];
  if (/CRS:?84h?$/i.test(name) || LIKE_WGS84.includes(number ?? '')) return PLATE_CARREE;
  const code = number ? `EPSG:${number}` : name;
  return (
    findProjection(code)?.geography ?? (proj4.defs(code) ? geographyFromProj(code) : undefined)
  );
}

/** Turns easting, northing pairs into longitude, latitude in place. */
export function unprojectAll(coordinates: number[], geography: Geography): void {
  for (let i = 0; i < coordinates.length; i += 2) {
    [coordinates[i], coordinates[i + 1]] = geography.inverse([coordinates[i], coordinates[i + 1]]);
  }
}
