import type { VectorTileSource } from 'maplibre-gl';
import { PART_IDS } from '../features/row-states.js';
import type { Tile } from './live-source.js';

interface Stretch {
  start: number;
  end: number;
}

interface Positions {
  getPositions: (id: unknown) => Stretch[];
}

/** The little that is used here of the engine's record of one layer's paint in a tile. */
interface PaintArrays {
  binders: Record<
    string,
    {
      expression?: { isStateDependent: boolean };
      paintVertexArray?: { float32: Float32Array; bytesPerElement: number };
    }
  >;
  updatePaintArrays: (
    states: { id: unknown }[],
    positions: Positions,
    ...rest: unknown[]
  ) => boolean;
}

/**
 * When an id's feature state changes, the engine works out the paint of every feature with that id. In our tiles they are all alike,
 * so this has it work out one, and copies that to the rest.
 */
export function shareState(source: VectorTileSource): void {
  source.on('data', ({ tile }: { tile?: Tile }) => tile && shareStateIn(tile));
}

function shareStateIn({ buckets }: Tile): void {
  for (const bucket of Object.values(buckets) as {
    programConfigurations?: { programConfigurations: Record<string, PaintArrays> };
  }[]) {
    for (const arrays of Object.values(bucket.programConfigurations?.programConfigurations ?? {})) {
      if (!Object.hasOwn(arrays, 'updatePaintArrays')) updateOncePerId(arrays);
    }
  }
}

function updateOncePerId(arrays: PaintArrays): void {
  const update = arrays.updatePaintArrays.bind(arrays);
  arrays.updatePaintArrays = (states, positions, ...rest): boolean => {
    // Ids that name single parts have nothing to share.
    if ((states[0]?.id as number) >= PART_IDS) return update(states, positions, ...rest);
    let hasChanged = false;
    for (const state of states) {
      const stretches = positions.getPositions(state.id).filter(({ start, end }) => end > start);
      if (!update([state], { getPositions: () => stretches.slice(0, 1) }, ...rest)) continue;
      hasChanged = true;
      for (const { expression, paintVertexArray: array } of Object.values(arrays.binders)) {
        if (array && expression?.isStateDependent)
          spread(array.float32, array.bytesPerElement / 4, stretches);
      }
    }
    return hasChanged;
  };
}

/** Gives every vertex of the stretches the value of the first. */
function spread(floats: Float32Array, floatsPerVertex: number, stretches: Stretch[]): void {
  for (let part = 0; part < floatsPerVertex; part++) {
    const value = floats[stretches[0].start * floatsPerVertex + part];
    // They were all alike before, so the last shows whether this part has changed.
    if (floats[stretches.at(-1)!.start * floatsPerVertex + part] === value) continue;
    for (const { start, end } of stretches)
      for (let vertex = start; vertex < end; vertex++)
        floats[vertex * floatsPerVertex + part] = value;
  }
}
