import type { Geography } from '../crs/projection.js';
import { geographyOf, listFeatures, type JsonFeature, type JsonObject } from './geojson-reader.js';

/** The features of a layer that has no elements for them. */
export interface FeatureData {
  features: JsonFeature[];
  placeOf: (index: number) => string;
  /** What must be undone to get longitude and latitude. */
  geography?: Geography;
}

/** By layer element. */
export const layerData = new WeakMap<Element, FeatureData>();

/** @throws If the top level is not GeoJSON. Each feature is checked when it is drawn. */
export function toFeatureData(json: JsonObject): FeatureData {
  const { features, placeOf } = listFeatures(json);
  // Features are told apart by identity, which null and the like do not have.
  return {
    features: features.map(
      (feature) => (typeof feature === 'object' && feature) || { type: String(feature) },
    ),
    placeOf,
    geography: geographyOf(json),
  };
}
