import polylabel from 'polylabel';
import { boxOf, type Point } from '../../crs/box.js';
import { markerBox } from '../../scene/markers.js';
import type { Palette } from '../../scene/scene.js';
import { cssColor, isClosed, type Part, type Shape } from '../../scene/shape.js';
import { byEntry, type Entry } from './feature-layers.js';
import type { LayerSpec } from './layer-stack.js';
import { TILE_LAYER } from './tile-writer.js';

/** A label is a point of its own, whose id is its entry's plus this. */
export const LABEL_IDS = 1_000_000;

function sizeOf({ paths }: Part): number {
  const [west, south, east, north] = boxOf(paths[0] ?? []);
  return east - west + (north - south);
}

function labelPoint({ look, paths }: Part): Point {
  const [path] = paths;
  if (!isClosed(look.kind)) return look.kind === 'marker' ? [path[0], path[1]] : middleOf(path);
  const rings = paths.map((ring) =>
    Array.from({ length: ring.length / 2 }, (_, i): Point => [ring[2 * i], ring[2 * i + 1]]),
  );
  const [x, y] = polylabel(rings, sizeOf({ look, paths, link: undefined }) / 200 || 1);
  return [x, y];
}

function middleOf(path: number[]): Point {
  const [before, after] = [Math.floor, Math.ceil].map(
    (round) => 2 * round((path.length / 2 - 1) / 2),
  );
  return [(path[before] + path[after]) / 2, (path[before + 1] + path[after + 1]) / 2];
}

export interface Label {
  /** The index of the part that it is on. */
  part: number;
  point: Point;
  properties: { label: string; rank: number };
}

/** One label for a shape, on its largest labelled part. */
export function labelOf(shape: Shape, palette: Palette): Label | null {
  const labelled = shape.parts.filter(
    ({ look, paths }) =>
      paths.length && look.kind !== 'outline' && look.kind !== 'gap' && palette.paintOf(look).label,
  );
  const part =
    labelled.length > 1 ? labelled.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a)) : labelled[0];
  const label = part && palette.labelOf(shape.source, palette.paintOf(part.look).label!.field);
  return label
    ? {
        part: shape.parts.indexOf(part),
        point: labelPoint(part),
        properties: { label, rank: -sizeOf(part) },
      }
    : null;
}

/** With no glyph server in the style, the engine draws text with the browser's own fonts. */
export function labelLayers(entries: Entry[], source: string): LayerSpec[] {
  const isCluster = ({ look }: Entry): boolean =>
    look.path.some(([name, value]) => name === 'class' && value === 'map-cluster');
  return [false, true].flatMap((forClusters) => {
    const chosen = entries.filter((entry) => entry.paint.label && isCluster(entry) === forClusters);
    if (!chosen.length) return [];
    const each = (
      value: (entry: Entry, label: NonNullable<Entry['paint']['label']>) => unknown,
    ): unknown =>
      byEntry(
        new Map(chosen.map((entry) => [LABEL_IDS + entry.id, value(entry, entry.paint.label!)])),
      );
    const hangsBelow = ({ look }: Entry): boolean => look.kind === 'marker' && !forClusters;
    const layout = {
      'text-field': ['get', 'label'],
      'text-font': ['sans-serif'],
      'text-size': each((_, { sizePx }) => sizePx),
      'text-anchor': each((entry) => (hangsBelow(entry) ? 'top' : 'center')),
      'text-offset': each((entry, { sizePx }) => [
        0,
        hangsBelow(entry) ? (markerBox(entry.paint)[3] + entry.paint.widthPx / 2 + 2) / sizePx : 0,
      ]),
      'text-allow-overlap': forClusters,
      'symbol-sort-key': ['get', 'rank'],
    };
    const paint = {
      'text-color': each((_, { color }) => cssColor(color)),
      'text-halo-color': each((_, { halo }) => cssColor(halo)),
      'text-halo-width': 1.3,
    };
    return [
      {
        id: `${source}-${forClusters ? 'counts' : 'labels'}`,
        type: 'symbol',
        source,
        'source-layer': TILE_LAYER,
        filter: ['match', ['id'], chosen.map(({ id }) => LABEL_IDS + id), true, false],
        layout,
        paint,
      },
    ];
  });
}
