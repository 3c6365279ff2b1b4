import { clamp } from '../support/numbers.js';
import { unwrapLongitudes } from './antimeridian.js';
import { boxOf, centerOf, type Box } from '../geometry/box.js';
import { clipLine, clipRing } from '../geometry/clip.js';
import type { Geography, ProjectedPolygon } from './projection.js';

/** Keeps a cut just inside the map, where proj4 cannot take it for the opposite edge. */
const EDGE_INSET = 1e-7;

/** The spacing of points added to an edge that no straight line can stand for. */
const CURVE_STEP_DEGREES = 2;

/** Projects a gcrs line, which is used up. It comes back in several stretches if it crosses the map's edge. */
export function projectLine(line: number[], geography: Geography): number[][] {
  if (geography.cutter) return geography.cutter.line(line);
  if (geography.edge === 'flat' || geography.edge === 'polar') return [forward(line, geography)];
  const unwrapped = unwrapLongitudes(line, false);
  if (unwrapped === line && !crossesEdge(boxOf(line), geography)) return [forward(line, geography)];
  return cutLine(unwrapped, geography);
}

/** Projects closed gcrs rings, which are used up, so that neither the map's edge nor a pole smears them across it. */
export function projectPolygon(rings: number[][], geography: Geography): ProjectedPolygon {
  if (geography.cutter) return geography.cutter.polygon(rings);
  const shortWay = geography.edge === 'polar' ? 179 : undefined;
  const outer = geography.edge === 'flat' ? rings[0] : unwrapLongitudes(rings[0], true, shortWay);
  if (!needsCutting(outer, outer !== rings[0], geography)) {
    for (const ring of rings) forward(ring, geography);
    return { pieces: [rings] };
  }
  const middle = centerOf(boxOf(outer))[0];
  const holes = rings.slice(1).map((ring) => {
    const hole = unwrapLongitudes(ring, true, shortWay);
    return shifted(hole, 360 * Math.round((middle - centerOf(boxOf(hole))[0]) / 360));
  });
  const boundary = [outer, ...holes];
  // Of two rings round a pole, the outer on the map is the one further from it, whichever came first.
  const fromPole = (ring: number[]): number =>
    circlesPole(ring) ? 90 - Math.abs(centerOf(boxOf(ring))[1]) : -1;
  const areas = (
    circlesPole(outer) ? boundary.toSorted((a, b) => fromPole(b) - fromPole(a)) : boundary
  ).map(closeOverPole);
  const pieces = worldsOf(boxOf(areas[0]), geography)
    .map((world) => areas.map((ring) => clipRing(shifted(ring, -360 * world), mapStrip(geography))))
    .filter(([ring]) => ring.length >= 8)
    .map((piece) =>
      piece
        .filter((ring) => ring.length >= 8)
        .map((ring) => forward(bendEdges(ring, geography), geography)),
    );
  return { pieces, outline: boundary.flatMap((ring) => cutLine(ring, geography)) };
}

function needsCutting(ring: number[], wasUnwrapped: boolean, geography: Geography): boolean {
  if (geography.edge === 'flat' || geography.edge === 'open') return wasUnwrapped;
  const box = boxOf(ring);
  const [south, north] = geography.latitudes;
  if (geography.edge === 'cut')
    return wasUnwrapped || crossesEdge(box, geography) || box[1] < south || box[3] > north;
  const roundFarPole = circlesPole(ring) && Math.abs(centerOf(box)[1] < 0 ? south : north) < 90;
  return roundFarPole || box[1] < south || box[3] > north;
}

function circlesPole(ring: number[]): boolean {
  return Math.abs(ring[ring.length - 2] - ring[0]) > 180;
}

/** Turns a ring that runs once round the globe into the area between it and the nearer pole. */
function closeOverPole(ring: number[]): number[] {
  if (!circlesPole(ring)) return ring;
  const pole = centerOf(boxOf(ring))[1] < 0 ? -90 : 90;
  return ring.concat(ring[ring.length - 2], pole, ring[0], pole, ring[0], ring[1]);
}

function mapStrip({ centralMeridian }: Geography): Box {
  return [
    centralMeridian - 180 + EDGE_INSET,
    -Infinity,
    centralMeridian + 180 - EDGE_INSET,
    Infinity,
  ];
}

/** The whole turns of the globe, counted from the map's own, that a gcrs box reaches. */
function worldsOf([west, , east]: Box, { centralMeridian }: Geography): number[] {
  const first = Math.round((west - centralMeridian) / 360);
  const last = Math.min(first + 3, Math.round((east - centralMeridian) / 360));
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function crossesEdge(box: Box, geography: Geography): boolean {
  return geography.edge === 'cut' && worldsOf(box, geography).length > 1;
}

function cutLine(line: number[], geography: Geography): number[][] {
  const strip = mapStrip(geography);
  [strip[1], strip[3]] = geography.latitudes;
  return worldsOf(boxOf(line), geography)
    .flatMap((world) => clipLine(shifted(line, -360 * world), strip))
    .map((stretch) => forward(stretch, geography));
}

function shifted(path: number[], degrees: number): number[] {
  return path.map((value, index) => (index % 2 ? value : value + degrees));
}

/** Adds points along edges that follow the side of the map or its last latitude, as those are curves. */
function bendEdges(ring: number[], geography: Geography): number[] {
  const [west, , east] = mapStrip(geography);
  const [south, north] = geography.latitudes;
  const bent = ring.slice(0, 2);
  for (let i = 2; i < ring.length; i += 2) {
    const [x0, y0, x1, y1] = [ring[i - 2], ring[i - 1], ring[i], ring[i + 1]];
    const onLimit =
      (x0 === x1 && (x0 === west || x0 === east)) ||
      Math.max(y0, y1) <= south ||
      Math.min(y0, y1) >= north;
    const steps = onLimit ? Math.ceil(Math.hypot(x1 - x0, y1 - y0) / CURVE_STEP_DEGREES) : 1;
    for (let step = 1; step <= steps; step++)
      bent.push(x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps);
  }
  return bent;
}

/** Projects in place, holding latitudes to those that can be drawn. */
export function forward(path: number[], geography: Geography): number[] {
  const [south, north] = geography.latitudes;
  for (let i = 1; i < path.length; i += 2) path[i] = clamp(path[i], south, north);
  geography.forward(path);
  return path;
}
