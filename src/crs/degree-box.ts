import { boxOf, type Box } from '../geometry/box.js';
import type { Projection } from './projection.js';
import { hullToPcrs } from './systems.js';

/** West, south, east and north. It crosses the antimeridian if west > east, as in RFC 7946. */
export type DegreeBox = readonly number[];

/** The same ground as an ordinary box, whose east may be past 180. */
export function unwrapDegrees([west, south, east, north]: DegreeBox): Box {
  return boxOf([west, south, west > east ? east + 360 : east, north]);
}

/**
 * The same for bounds written in markup, where the corners may merely have been swapped.
 * They are taken to cross the antimeridian only if that is the shorter way round.
 */
export function unwrapWrittenDegrees(corners: DegreeBox): Box {
  return corners[0] - corners[2] > 180 && corners[0] - corners[2] < 360
    ? unwrapDegrees(corners)
    : boxOf(corners);
}

/** The pcrs box around all of it. */
export function degreesToPcrs(box: DegreeBox, projection: Projection): Box {
  const isOnGlobe = projection.geography.edge !== 'flat';
  return hullToPcrs(isOnGlobe ? unwrapDegrees(box) : boxOf(box), 'gcrs', { projection });
}
