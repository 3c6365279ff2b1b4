import type { Projection } from '../crs/projection.js';
import { findProjection } from '../crs/registry.js';
import { urlAttribute } from '../markup/documents/origin.js';
import { fire } from '../support/emitter.js';
import { warn } from '../support/warnings.js';
import type { LayerModel } from './layer-model.js';
import { awaitProjection } from './unknown-projection.js';

/** How many `alternate` links in a row a layer follows in search of the map's projection. */
const MAX_ALTERNATES = 4;

const followed = new WeakMap<LayerModel, { projection: Projection; urls: string[] }>();

/** Reconciles a layer with a map in another projection. Returns the projection that the map should take, if any. */
export function negotiate(
  layer: LayerModel,
  projection: Projection,
  isOnlyLayer: boolean,
): Projection | undefined {
  const { element, body } = layer;
  const declared =
    element.hasAttribute('reproject') || projection.isDerived ? undefined : body?.otherProjection;
  if (!declared) {
    if (body) followed.delete(layer);
    return undefined;
  }
  if (followAlternate(layer, projection)) return undefined;
  const own = findProjection(declared);
  // Its extents report an unknown name themselves.
  if (!own && !body!.extents.length) awaitProjection(element, declared);
  return isOnlyLayer ? own : undefined;
}

function followAlternate(layer: LayerModel, projection: Projection): boolean {
  const link = layer
    .linksOf('alternate')
    .find((candidate) => findProjection(candidate.getAttribute('projection')) === projection);
  const url = link && urlAttribute(link, 'href');
  if (!url) return false;
  const urls = followed.get(layer)?.projection === projection ? followed.get(layer)!.urls : [];
  if (urls.includes(url) || urls.length === MAX_ALTERNATES) {
    warn(
      layer.element,
      `its alternate links for ${projection.name} ${urls.includes(url) ? 'go round in a loop' : `run on past ${MAX_ALTERNATES} documents, which is the limit`}; expected a document in that projection`,
    );
    return false;
  }
  followed.set(layer, { projection, urls: [...urls, url] });
  fire(layer.element, 'changeprojection', { href: url, projection: projection.name });
  layer.map!.write(layer.element, 'src', url);
  return true;
}
