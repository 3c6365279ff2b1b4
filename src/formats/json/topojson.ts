import { feature } from 'topojson-client';
import { Slices } from '../../support/scheduling.js';
import type { DataFile, FeatureFile } from '../data-file.js';
import { isObject, type JsonFeature, type JsonObject } from '../geojson-reader.js';

type Topology = Parameters<typeof feature>[0];

/** The features of the object that `#name` picks, or of every object. */
export async function readTopology(json: JsonObject, file: DataFile): Promise<FeatureFile> {
  if (!isObject(json.objects) || !Array.isArray(json.arcs))
    throw new Error('it is not TopoJSON; expected "objects" and "arcs"');
  const topology = json as unknown as Topology;
  const names = Object.keys(topology.objects);
  const { part } = file.origin;
  if (part && !names.includes(part))
    throw new Error(`it has no object "${part}"; expected ${names.join(', ')}`);
  const slices = new Slices(file.signal);
  const features: JsonFeature[] = [];
  let { crs } = json;
  for (const name of part ? [part] : names) {
    const object = topology.objects[name];
    crs ??= (object as unknown as JsonObject).crs;
    for (const shape of object.type === 'GeometryCollection' ? object.geometries : [object]) {
      const read = feature(topology, shape) as unknown as JsonFeature;
      for (const one of (read.features as JsonFeature[] | undefined) ?? [read]) features.push(one);
      if (slices.isOver) await slices.next();
    }
  }
  return { type: 'FeatureCollection', features, crs };
}
