import { parseShp } from 'shpjs';
import { messageOf } from '../../../support/warnings.js';
import { dbaseRows } from './dbase.js';
import { serve, type LayerSummary } from './serve.js';

export interface ShapefileRequest {
  bytes: Uint8Array<ArrayBuffer>;
  table?: Uint8Array;
  /** As its .cpg has it. */
  encoding: string;
  crs?: string;
}

function shapesOf(bytes: Uint8Array): (Record<string, unknown> | null)[] {
  try {
    return parseShp(bytes);
  } catch (cause) {
    const isPatches = bytes[32] === 31;
    throw new Error(
      isPatches
        ? 'it is a Shapefile of 3D patches, which is not read; convert it with "ogr2ogr -nlt MULTIPOLYGON"'
        : `it is a Shapefile that is damaged (${messageOf(cause)})`,
      { cause },
    );
  }
}

serve(({ bytes, table, encoding, crs }: ShapefileRequest, send): LayerSummary[] => {
  const warnings: string[] = [];
  const rows = table && dbaseRows(table, encoding, warnings);
  let [count, bare] = [0, 0];
  for (const shape of shapesOf(bytes)) {
    const properties = rows?.next().value as object | null | undefined;
    if (properties === null) continue;
    if (rows && !properties) bare++;
    send({
      type: 'Feature',
      properties: properties ?? {},
      geometry: shape && { ...shape, bbox: undefined },
    });
    count++;
  }
  if (bare) warnings.push(`its .dbf is cut off, so the last ${bare} features have no properties`);
  if (rows && !rows.next().done)
    warnings.push(`its .shp is cut off after ${count} features, though its .dbf has more`);
  return [{ count, crs, warnings }];
});
