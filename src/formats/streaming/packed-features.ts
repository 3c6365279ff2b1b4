/**
 * The page's side of a piece. Its features are plain GeoJSON to all who ask, but their geometry stays
 * as bytes until someone does: as nested arrays it would be most of the heap, and of each collection.
 */
import { unprojectAll } from '../../crs/epsg.js';
import { MERCATOR, PLATE_CARREE } from '../../crs/geography.js';
import type { Geography } from '../../crs/projection.js';
import { NumberReader } from '../../support/number-list.js';
import type { DataFile } from '../data-file.js';
import type { FeatureData } from '../feature-data.js';
import type { JsonFeature } from '../geojson-reader.js';
import { DEGREES_NAME, KINDS, MERCATOR_NAME, TYPES, type Piece, type Terms } from './pieces.js';

interface Held extends Omit<Piece, 'features' | 'numbers'> {
  /** Let go once every feature's shapes have been taken. */
  numbers?: Float64Array;
  untaken: number;
  map: Geography;
  decode: (source: Uint8Array) => JsonFeature[];
}

/** Features are mostly asked for in order, so one piece is enough to remember. */
let lastDecoded: WeakRef<{ held: Held; features: JsonFeature[] }> | undefined;

/** A class that extends this adds its private fields to a plain object, where no copy of that will take them along. */
class Existing {
  constructor(feature: JsonFeature) {
    return feature;
  }
}

class Packed extends Existing {
  #held: Held;
  #index: number;

  static #geometry: PropertyDescriptor = {
    enumerable: true,
    configurable: true,
    get(this: Packed) {
      const held = this.#held;
      let decoded = lastDecoded?.deref();
      if (decoded?.held !== held)
        lastDecoded = new WeakRef((decoded = { held, features: held.decode(held.source) }));
      return decoded.features[this.#index].geometry;
    },
    set(this: Packed, value: unknown) {
      this.#held.starts[this.#index] = -1;
      Object.defineProperty(this, 'geometry', { value, writable: true });
    },
  };

  constructor(feature: JsonFeature, held: Held, index: number) {
    super(feature);
    this.#held = held;
    this.#index = index;
    Object.defineProperty(feature, 'geometry', Packed.#geometry);
  }

  static has(this: void, feature: unknown): feature is Packed {
    return (
      typeof feature === 'object' &&
      feature !== null &&
      #held in feature &&
      feature.#held.starts[feature.#index] >= 0
    );
  }

  /** Undefined if its shapes are gone, or were placed on the wrong terms. */
  static take(
    feature: Packed,
    from: Geography | undefined,
    map: Geography,
  ): { numbers: NumberReader; isPlaced: boolean } | undefined {
    const held = feature.#held;
    const { numbers, isPlaced, starts } = held;
    if (!--held.untaken) held.numbers = undefined;
    return numbers && (!isPlaced || (!from && map === held.map))
      ? { numbers: new NumberReader(numbers, starts[feature.#index]), isPlaced }
      : undefined;
  }
}

export const isPacked: (feature: unknown) => boolean = Packed.has;

function nameOf(map: Geography): string | undefined {
  if (map === MERCATOR) return MERCATOR_NAME;
  return map === PLATE_CARREE ? DEGREES_NAME : map.cutter ? undefined : map.definition;
}

export function termsOf({ context, layer }: DataFile): Terms {
  const system = layer.getAttribute('crs')?.trim() || undefined;
  return { map: nameOf(context.projection.geography), system };
}

/** @param decode Reads the piece's `source`. */
export function featuresOfPiece(
  { features: json, ...piece }: Piece,
  map: Geography,
  decode: Held['decode'],
): JsonFeature[] {
  const features = JSON.parse(json) as JsonFeature[];
  const untaken = piece.starts.filter((start) => start >= 0).length;
  const held = { ...piece, untaken, map, decode };
  features.forEach((feature, index) => piece.starts[index] < 0 || new Packed(feature, held, index));
  return features;
}

/** @param from What must be undone to get longitude and latitude. */
export function unpackerFor(from: Geography | undefined): FeatureData['unpack'] {
  return (feature, map, builder, inherited) => {
    const taken = Packed.has(feature) && Packed.take(feature, from, map);
    if (!taken) return false;
    const { numbers, isPlaced } = taken;
    for (let count = numbers.next(); count > 0; count--) {
      const code = numbers.next();
      const lists = numbers.nextLists();
      if (isPlaced)
        builder.drafts.push({ kind: KINDS[code], paths: lists, inherited, isTrim: true });
      else {
        if (from) for (const list of lists) unprojectAll(list, from);
        const paths = lists.map((list) => ({ numbers: list, spans: [] }));
        builder.add({ type: TYPES[code], paths }, inherited);
      }
    }
    return true;
  };
}
