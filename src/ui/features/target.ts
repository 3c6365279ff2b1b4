import { centerOf, boxOf, union, type Box, type Point } from '../../crs/box.js';
import { fillIn, type Strings } from '../../locale/strings.js';
import { captionOf } from '../../markup/feature-text.js';
import type { Hit } from '../../scene/picking.js';
import { roleOf, type Part, type Shape } from '../../scene/shape.js';
import type { ShownFeatures } from '../context.js';

/** Something a visitor can point at or focus: a feature, or a linked part of one. */
export interface Target {
  item: ShownFeatures;
  shape: Shape;
  /** Set for a linked part. A feature that is wholly a link is a target as a feature. */
  partLink?: Element;
}

/** What stays the same about a target from one scene to the next. */
export function identityOf({ shape, partLink }: Target): object {
  return partLink ?? shape;
}

export function targetOf({ item, shape, part }: Hit<ShownFeatures>): Target {
  return { item, shape, partLink: roleOf(shape) === 'link' ? undefined : part.link };
}

/** A feature's targets: itself, unless nothing of it is left over, and then each linked part. */
export function targetsOf({ item, shape }: { item: ShownFeatures; shape: Shape }): Target[] {
  const links =
    roleOf(shape) === 'link' ? [undefined] : [...new Set(shape.parts.map(({ link }) => link))];
  return links
    .map((partLink) => ({ item, shape, partLink }))
    .sort((a, b) => Number(Boolean(a.partLink)) - Number(Boolean(b.partLink)));
}

export function partsOf({ shape, partLink }: Target): readonly Part[] {
  return roleOf(shape) === 'link'
    ? shape.parts
    : shape.parts.filter(({ link }) => link === partLink);
}

export function linkOf(target: Target): Element | undefined {
  return partsOf(target)[0]?.link;
}

export function isInteractive(target: Target): boolean {
  return target.partLink !== undefined || roleOf(target.shape) !== undefined;
}

export function targetBox(target: Target): Box {
  return target.partLink
    ? union(partsOf(target).flatMap(({ paths }) => paths.map(boxOf)))
    : target.shape.box;
}

/** A place on the target for a popup or tooltip to point at. The middle of a line's box may be nowhere near the line. */
export function anchorOf(target: Target): Point {
  const parts = partsOf(target);
  const { look, paths } = parts.reduce((largest, part) =>
    part.paths[0]?.length > largest.paths[0]?.length ? part : largest,
  );
  const [path = centerOf(targetBox(target))] = paths;
  const middle = 2 * Math.floor(path.length / 4);
  if (look.kind === 'marker' || (look.kind === 'line' && path.length > 4))
    return [path[middle], path[middle + 1]];
  return centerOf(boxOf(path));
}

export function nameOf({ shape: { source } }: Target, strings: Strings): string {
  if (!(source instanceof Element) && source.cluster)
    return fillIn(strings.dfCluster, { count: source.cluster.count });
  return captionOf(source) || strings.dfFeatureCaption;
}

/** The same target in a newer scene, or undefined if it has gone from the map. */
export function refind(target: Target, items: ShownFeatures[]): Target | undefined {
  const item = items.find(({ batch, layer }) => layer && batch === target.shape.batch);
  return item && partsOf(target).length ? { ...target, item } : undefined;
}
