/** The style layers for a batch. They choose by paint group, unless a feature has its own value. */
import { isClosed } from '../../../data/row.js';
import { cssColor, hasStroke, type Paint } from '../../../scene/paint.js';
import type { Pattern } from '../../../scene/patterns.js';
import { remember, sameItems } from '../../../support/lists.js';
import type { LayerSpec } from '../layer-stack.js';
import type { PaintGroup } from './paint-groups.js';
import { TILE_LAYER } from './tile-writer.js';

/** SVG's limit is 4, but the engine keeps a mitre's length in a byte, and a longer one than this comes out twisted. */
const MITER_LIMIT = 2;

/** For each paint property that rows may set: the values that do so, its key in a live tile, and its channels in any other. */
const OWN_VALUES: Record<string, { names: RegExp; key: string; channels?: string[] }> = {
  'fill-color': { key: 'fill', names: /^fill/, channels: [...'rgba'] },
  'fill-outline-color': { key: 'edge', names: /^fill/, channels: [...'rgbe'] },
  'line-color': { key: 'stroke', names: /^stroke(-opacity)?$/, channels: [...'RGBA'] },
  'line-width': { key: 'width', names: /^stroke-width$/ },
};

/** A property's value for each paint group, by id. */
export type Values = Map<number, unknown>;

export interface LayerSettings {
  source: string;
  /** Whether each part has its own id and paint, with its group among its properties. */
  isLive: boolean;
  /** The name of a pattern's picture in the engine. */
  imageOf: (pattern: Pattern) => string;
  /** How many paint groups the data uses, shown or not. */
  groupCount: number;
  /** How much the engine stretches dashes at this zoom. */
  dashScale: number;
  /** The layer that stamps a band's markers. */
  markers: (band: number, groups: PaintGroup[]) => LayerSpec;
  /** The expression for a paint property that feature state could override. Missing for a batch small enough to lay out again. */
  restylable?: (layerId: string, property: string, values: Values) => unknown;
}

/** A constant if all the values agree, since that is cheapest to draw and to change; else a choice by id. */
export function byGroup(values: Values, groupId: unknown = ['id']): unknown {
  const ids = new Map<string, number[]>();
  for (const [id, value] of values) remember(ids, JSON.stringify(value), () => []).push(id);
  const choices = [...ids.values()].map((group) => [group, values.get(group[0])] as const);
  if (choices.length === 1) return choices[0][1];
  const literal = (value: unknown): unknown => (Array.isArray(value) ? ['literal', value] : value);
  return [
    'match',
    groupId,
    ...choices.slice(1).flatMap(([group, value]) => [group, literal(value)]),
    literal(choices[0][1]),
  ];
}

export function featureLayers(groups: PaintGroup[], settings: LayerSettings): LayerSpec[] {
  const bands = [...new Set(groups.map(({ band }) => band))].sort((a, b) => a - b);
  const layers = bands.flatMap((band) => {
    const inBand = groups.filter((group) => group.band === band);
    const marked = inBand.filter(({ look }) => look.kind === 'marker');
    return [
      layer(
        `fill-${band}`,
        inBand.filter(({ look, paint }) => isClosed(look.kind) && paint.fill[3] > 0),
        settings,
        fills,
      ),
      layer(
        `pattern-${band}`,
        inBand.filter(({ look, paint }) => isClosed(look.kind) && paint.pattern),
        settings,
        ({ each }) => ({
          type: 'fill',
          paint: { 'fill-pattern': each((paint) => settings.imageOf(paint.pattern!)) },
        }),
      ),
      ...strokeLayers(
        `line-${band}`,
        inBand.filter(({ look, paint }) => look.kind !== 'marker' && hasStroke(paint)),
        settings,
      ),
      marked.length ? settings.markers(band, marked) : undefined,
    ];
  });
  return layers.filter((spec) => spec !== undefined);
}

interface Tools {
  groups: PaintGroup[];
  settings: LayerSettings;
  each: (value: (paint: Paint) => unknown) => unknown;
  restylable: (property: string, value: (paint: Paint) => unknown) => Record<string, unknown>;
}

function layer(
  name: string,
  groups: PaintGroup[],
  settings: LayerSettings,
  describe: (tools: Tools) => Omit<LayerSpec, 'id'>,
): LayerSpec | undefined {
  if (!groups.length) return undefined;
  const id = `${settings.source}-${name}`;
  const groupId = settings.isLive ? ['get', 'group'] : ['id'];
  const values = (value: (paint: Paint) => unknown): Values =>
    new Map(groups.map((group) => [group.id, value(group.paint)]));
  const restylable: Tools['restylable'] = (property, value) => {
    const shared =
      settings.restylable?.(id, property, values(value)) ?? byGroup(values(value), groupId);
    const { names, key, channels } = OWN_VALUES[property];
    const isOwn = groups.some(({ paint }) => paint.fromRow?.some((name) => names.test(name)));
    // A transparent stroke needs no width of its own.
    if (settings.isLive && (isOwn || key !== 'width'))
      return {
        [property]: [
          channels ? 'to-color' : 'number',
          ['coalesce', ['feature-state', key], ['get', key]],
        ],
      };
    const own = channels
      ? ['case', ['has', channels[0]], ['rgba', ...channels.map((name) => ['get', name])], shared]
      : ['number', ['get', key], shared];
    return { [property]: isOwn ? own : shared };
  };
  const described = describe({
    groups,
    settings,
    restylable,
    each: (value) => byGroup(values(value), groupId),
  });
  const filter = groups.length < settings.groupCount && {
    filter: ['match', groupId, groups.map((group) => group.id), true, false],
  };
  return {
    id,
    ...{ source: settings.source, 'source-layer': TILE_LAYER },
    ...filter,
    ...described,
  };
}

function fills({ groups, restylable }: Tools): Omit<LayerSpec, 'id'> {
  // The engine smooths a fill by drawing its edge again. A stroke makes that needless, and along a cut it would be a seam.
  const isSmoothed =
    groups.some(({ paint }) => !hasStroke(paint) || paint.fromRow?.includes('stroke-opacity')) &&
    groups.every(({ look }) => look.kind === 'area');
  // At full strength that second edge would swell every shape by half a pixel.
  const edge =
    isSmoothed &&
    restylable('fill-outline-color', ({ fill: [red, green, blue, alpha] }) =>
      cssColor([red, green, blue, alpha / 2]),
    );
  return {
    type: 'fill',
    paint: {
      'fill-antialias': isSmoothed,
      ...restylable('fill-color', (paint) => cssColor(paint.fill)),
      ...edge,
    },
  };
}

/**
 * Strokes are most of a frame's work, and are cheaper in one colour and width. So those that can be restyled one by one have a plain twin,
 * which shares their geometry and draws instead while they are all alike.
 */
function strokeLayers(
  name: string,
  groups: PaintGroup[],
  settings: LayerSettings,
): (LayerSpec | undefined)[] {
  const varied = layer(name, groups, settings, strokes);
  if (!varied || !settings.restylable || groups.length === 1) return [varied];
  const plain = layer(
    `${name}-plain`,
    groups,
    { ...settings, restylable: (_id, _property, values) => values.get(groups[0].id) },
    strokes,
  )!;
  const [{ paint: first }] = groups;
  const areAlike = groups.every(
    ({ paint }) => paint.widthPx === first.widthPx && sameItems(paint.stroke, first.stroke),
  );
  return [varied, plain].map((spec) => ({
    ...spec,
    paint: { ...spec.paint, 'line-opacity': Number(areAlike === (spec === plain)) },
  }));
}

function strokes({ groups, settings, each, restylable }: Tools): Omit<LayerSpec, 'id'> {
  const exact = ({ dashPx, widthPx }: Paint): number[] =>
    dashPx.length ? dashPx.map((dash) => dash / widthPx / settings.dashScale) : [1, 0];
  const isUniform = groups.every(({ paint }) => sameItems(exact(paint), exact(groups[0].paint)));
  const dashes = (paint: Paint): number[] =>
    isUniform ? exact(paint) : withWholeLength(exact(paint));
  return {
    type: 'line',
    layout: {
      'line-cap': each((paint) => paint.cap),
      'line-join': each((paint) => paint.join),
      'line-miter-limit': MITER_LIMIT,
      'line-round-limit': roundLimit(groups),
    },
    paint: {
      ...restylable('line-color', (paint) => cssColor(paint.stroke)),
      ...restylable('line-width', (paint) => paint.widthPx),
      ...(groups.some(({ paint }) => paint.dashPx.length) && { 'line-dasharray': each(dashes) }),
    },
  };
}

/**
 * A round join takes four times the vertices of a mitre, and on a thin stroke a shallow one looks the same. These limits keep the
 * difference within a quarter of a pixel. There are few of them, since going from one to another makes the engine lay the tiles out again.
 */
function roundLimit(groups: PaintGroup[]): number {
  const widest = groups.reduce((most, { paint }) => Math.max(most, paint.widthPx), 0);
  return widest <= 1 ? 1.5 : widest <= 3 ? 1.125 : 1.05;
}

/** Where dashes vary by feature, the engine rounds a pattern's length down to whole line widths. A few repeats come close to a whole number. */
function withWholeLength(pattern: number[]): number[] {
  const length = pattern.reduce((sum, dash) => sum + dash);
  const stretch = (repeats: number): number =>
    Math.max(1, Math.round(repeats * length)) / (repeats * length);
  const repeats = [1, 2, 3, 4, 5, 6].reduce((best, count) =>
    Math.abs(stretch(count) - 1) < Math.abs(stretch(best) - 1) - 0.005 ? count : best,
  );
  return Array.from({ length: repeats }, () =>
    pattern.map((dash) => dash * stretch(repeats) * (1 + 1e-6)),
  ).flat();
}
