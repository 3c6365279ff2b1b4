/** What a layer's markup says about its content as a whole. None of it needs a viewer. */
import { geographyOfCrs } from '../crs/epsg.js';
import type { Projection } from '../crs/projection.js';
import { findProjection } from '../crs/registry.js';
import type { AbsoluteSystem } from '../crs/systems.js';
import { inheritMetas, readMetas, type Metas } from './meta.js';
import type { Placement } from './features/place.js';
import { childrenNamed, childrenOf, isLayer } from './tree.js';

export function unitsOf(extent: Element): string {
  return extent.getAttribute('units')?.trim() || 'OSMTILE';
}

/** The projection that a layer declares: its meta, else the one that all its extents agree on. */
function declaredProjection(metas: Metas, elements: readonly Element[]): string | undefined {
  const units = elements.filter(({ localName }) => localName === 'map-extent').map(unitsOf);
  const agree =
    units.length > 0 && units.every((name) => name.toUpperCase() === units[0].toUpperCase());
  return metas.projection ?? (agree ? units[0] : undefined);
}

/** The metas of a layer or response, with `projection` and `cs` filled in where its extents imply them. */
export function documentMetas(elements: readonly Element[]): Metas {
  const metas = readMetas(elements);
  const extents = elements.filter(({ localName }) => localName === 'map-extent');
  // GDAL's older output has no cs meta. An extent with no links is there only to say that the numbers are projected.
  const impliesMetres =
    extents.length === 1 &&
    !childrenNamed(extents[0], 'map-link').length &&
    elements.every((element) => element.localName !== 'map-meta' || !element.hasAttribute('name'));
  const cs: AbsoluteSystem | undefined = metas.cs ?? (impliesMetres ? 'pcrs' : undefined);
  return { ...metas, cs, projection: declaredProjection(metas, elements) };
}

/** The metas that apply to an element: its own document's, then those of the extent and layer that fetched it. */
export function metasAround(element: Element): Metas {
  let parent = element.parentNode;
  while (parent instanceof Element && !isLayer(parent) && parent.localName !== 'map-extent')
    parent = parent.parentNode;
  if (!parent) return {};
  const own = documentMetas(childrenOf(parent));
  const holder = parent instanceof ShadowRoot ? parent.host : parent;
  return holder instanceof Element && !isLayer(holder)
    ? inheritMetas(own, metasAround(holder))
    : own;
}

/**
 * How to read projected coordinates that were declared to be in something other than the map's projection.
 * Those in another tile grid are taken as the map's own unless `reproject` is set.
 */
export function foreignSystem(
  declared: string | undefined,
  projection: Projection,
  reproject: boolean,
): Placement['foreign'] {
  const grid = findProjection(declared);
  if (!declared || grid === projection || (grid && !reproject && !/EPSG/i.test(declared)))
    return undefined;
  const geography = grid?.geography ?? geographyOfCrs(declared);
  return geography && { geography, grid };
}
