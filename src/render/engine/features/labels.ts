import type { Point } from '../../../geometry/box.js';
import { deepestPoint, middleOf, sizeOf as sizeOfPath } from '../../../geometry/label-point.js';
import { markerBox } from '../../../scene/markers.js';
import type { Palette } from '../../../scene/scene.js';
import { isClosed, type Part, type Row } from '../../../data/row.js';
import { cssColor } from '../../../scene/paint.js';
import { byGroup } from './feature-layers.js';
import type { PaintGroup } from './paint-groups.js';
import type { LayerSpec } from '../layer-stack.js';
import { TILE_LAYER } from './tile-writer.js';

/** A label is a point of its own, whose id is its paint group's plus this. */
export const LABEL_IDS = 1_000_000;

function sizeOf({ paths }: Part): number {
  return sizeOfPath(paths[0] ?? []);
}

function labelPoint({ look, paths }: Part): Point {
  if (isClosed(look.kind)) return deepestPoint(paths);
  const [path] = paths;
  return look.kind === 'marker' ? [path[0], path[1]] : middleOf(path);
}

export interface Label {
  /** The index of the part that it is on. */
  part: number;
  point: Point;
  properties: { label: string; rank: number };
}

/** One label for a shape, on its largest labelled part. */
export function labelOf(row: Row, palette: Palette): Label | null {
  const labelled = row.parts.filter(
    ({ look, paths }) =>
      paths.length && look.kind !== 'outline' && look.kind !== 'gap' && palette.paintOf(look).label,
  );
  const part =
    labelled.length > 1 ? labelled.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a)) : labelled[0];
  const label = part && palette.labelOf(row.source, palette.paintOf(part.look).label!.field);
  return label
    ? {
        part: row.parts.indexOf(part),
        point: labelPoint(part),
        properties: { label, rank: -sizeOf(part) },
      }
    : null;
}

/** With no glyph server in the style, the engine draws text with the browser's own fonts. */
export function labelLayers(groups: PaintGroup[], source: string): LayerSpec[] {
  const isCluster = ({ look }: PaintGroup): boolean =>
    look.path.some(([name, value]) => name === 'class' && value === 'map-cluster');
  return [false, true].flatMap((forClusters) => {
    const chosen = groups.filter((group) => group.paint.label && isCluster(group) === forClusters);
    if (!chosen.length) return [];
    const each = (
      value: (group: PaintGroup, label: NonNullable<PaintGroup['paint']['label']>) => unknown,
    ): unknown =>
      byGroup(
        new Map(chosen.map((group) => [LABEL_IDS + group.id, value(group, group.paint.label!)])),
      );
    const hangsBelow = ({ look }: PaintGroup): boolean => look.kind === 'marker' && !forClusters;
    const layout = {
      'text-field': ['get', 'label'],
      'text-font': ['sans-serif'],
      'text-size': each((_, { sizePx }) => sizePx),
      'text-anchor': each((group) => (hangsBelow(group) ? 'top' : 'center')),
      'text-offset': each((group, { sizePx }) => [
        0,
        hangsBelow(group) ? (markerBox(group.paint)[3] + group.paint.widthPx / 2 + 2) / sizePx : 0,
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
