import type { Part, Row } from '../../../data/row.js';
import type { Box } from '../../../geometry/box.js';
import { packColor, withRowValues, type Paint } from '../../../scene/paint.js';
import type { Solids } from '../../../scene/solids.js';
import { remember } from '../../../support/lists.js';
import { stampKey, strengthOf } from './marker-atlas.js';

/** Where markers come from. */
export interface MarkerSource {
  readonly box: Box;
  readonly solids?: Solids;
  eachMarker: (visit: (row: Row, part: Part, groupId: number) => void) => void;
}

/** The markers of one layer, bottom first, as flat arrays. */
export interface MarkerList {
  count: number;
  /** pcrs x, y. */
  positions: Float64Array;
  /** For markers that may be off the ground: metres above it, or if negative, above the sea. */
  lifts?: Float32Array;
  /** Fill and stroke, each as 0xRRGGBBAA. */
  colors: Uint32Array;
  /** The position of each one's stamp among `stamps`. */
  stampIndexes: Uint32Array;
  /** A paint for each shape of marker, by `stampKey`. */
  stamps: Map<string, Paint>;
}

/** @param paints By paint group. The markers of other groups are left out. */
export function listMarkers(source: MarkerSource, paints: Map<number, Paint>): MarkerList {
  let count = 0;
  source.eachMarker((_, { paths }, groupId) => {
    if (paints.has(groupId)) for (const path of paths) count += path.length / 2;
  });
  const list: MarkerList = {
    count,
    positions: new Float64Array(2 * count),
    lifts: source.solids && new Float32Array(count),
    colors: new Uint32Array(2 * count),
    stampIndexes: new Uint32Array(count),
    stamps: new Map(),
  };
  const indexesByKey = new Map<string, number>();
  const indexOf = (paint: Paint): number => {
    const key = stampKey(paint);
    if (!list.stamps.has(key)) list.stamps.set(key, paint);
    return remember(indexesByKey, key, () => indexesByKey.size);
  };
  // Making a key is slow, and a marker's stamp is nearly always that of its group's last marker.
  const latest = new Map<number, { paint: Paint; index: number }>();
  let next = 0;
  source.eachMarker((row, part, groupId) => {
    const shared = paints.get(groupId);
    if (!shared) return;
    const paint = withRowValues(shared, row);
    let stamp = latest.get(groupId);
    if (!stamp || !sharesStamp(paint, stamp.paint))
      latest.set(groupId, (stamp = { paint, index: indexOf(paint) }));
    const lifts = source.solids?.liftsOf(row, part, paint);
    for (const [at, path] of part.paths.entries()) {
      for (let i = 0; i < path.length; i += 2, next++) {
        if (lifts)
          list.lifts![next] = Math.max(0, lifts[at][i / 2]) * (paint.base === 'geometry' ? -1 : 1);
        list.positions[2 * next] = path[i];
        list.positions[2 * next + 1] = path[i + 1];
        list.colors[2 * next] = packColor(paint.fill);
        list.colors[2 * next + 1] = packColor(paint.stroke);
        list.stampIndexes[next] = stamp.index;
      }
    }
  });
  return list;
}

/** For two paints of one group, which can differ only in their rows' own values. */
function sharesStamp(a: Paint, b: Paint): boolean {
  return (
    a === b ||
    (a.widthPx === b.widthPx &&
      a.markerSizePx === b.markerSizePx &&
      a.rotation === b.rotation &&
      a.chart === b.chart &&
      strengthOf(a.fill) === strengthOf(b.fill) &&
      strengthOf(a.stroke) === strengthOf(b.stroke))
  );
}
