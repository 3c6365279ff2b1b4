import type { FeatureCollection } from 'geojson';
import { feature } from 'topojson-client';
import { isObject, type JsonObject } from './geojson-reader.js';

type Topology = Parameters<typeof feature>[0];

/** The features of the object called `name`, or of every object. */
export function readTopology(json: JsonObject, name?: string): FeatureCollection {
  if (!isObject(json.objects) || !Array.isArray(json.arcs))
    throw new Error('it is not TopoJSON; expected "objects" and "arcs"');
  const topology = json as unknown as Topology;
  const names = Object.keys(topology.objects);
  if (name && !names.includes(name))
    throw new Error(`it has no object "${name}"; expected ${names.join(', ')}`);
  const features = (name ? [name] : names)
    .map((key) => feature(topology, topology.objects[key]))
    .flatMap((read) => ('features' in read ? read.features : [read]));
  return { type: 'FeatureCollection', features };
}
