/** The sources that most pages never use. They load together, on demand. */
export { MapmlTiles } from './tiles/mapml-tiles.js';
export { WarpedTiles } from './tiles/warped-tiles.js';
export { VectorTiles } from './vector/vector-tiles.js';
export { ViewportFeatures } from './viewport/viewport-features.js';
