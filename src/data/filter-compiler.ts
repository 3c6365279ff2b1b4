/** Loaded on demand. Naming the one export lets the bundler leave out the rest of the library. */
export { featureFilter } from '@maplibre/maplibre-gl-style-spec';
