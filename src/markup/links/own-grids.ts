import type { Projection } from '../../crs/projection.js';

/**
 * The tile grids of extents that we wrote for a service, where those are not the grid of their
 * `units`. One with the map's `code` is laid straight on the map, and any other is warped.
 */
export const ownGrids = new WeakMap<Element, Projection>();
