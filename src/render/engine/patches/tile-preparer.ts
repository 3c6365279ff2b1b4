import type { Map as MapLibreMap } from 'maplibre-gl';
import { SLICE_MS } from '../../../support/scheduling.js';
import type { Tile } from './live-source.js';
import type { FrameSettings } from './skipped-frames.js';

type Painter = MapLibreMap['painter'];
type Variant = Parameters<Painter['programCache']['getProgram']>[0];
type PaintedBucket = Tile['buckets'][string] & {
  programConfigurations: Map<string, Variant['programConfiguration']>;
};

/** Uploads tiles and links their shaders a little at a time. Left to the engine, all of that would fall in one frame. */
export class TilePreparer {
  /** The settings of the latest frame, which say what shaders the next will need. */
  frame?: FrameSettings;
  #painter: Painter;
  #chores: (() => void)[] = [];

  constructor({ painter }: MapLibreMap) {
    this.#painter = painter;
  }

  get isBusy(): boolean {
    return this.#chores.length > 0;
  }

  add(tile: Tile): void {
    const { programCache, context } = this.#painter;
    const projectionShaderVariant = this.frame?.projectionShaderVariant;
    for (const [id, bucket] of Object.entries(tile.buckets) as [string, PaintedBucket][]) {
      // These two draw nearly all of a large scene, and their shaders go by the same names. Labels cannot be uploaded until they are placed.
      const name = (bucket.layers[0] as { type: string }).type;
      if (!projectionShaderVariant || (name !== 'fill' && name !== 'line')) continue;
      const variant = {
        name,
        programConfiguration: bucket.programConfigurations.get(id),
        projectionShaderVariant,
        showOverdrawInspector: false,
        useTerrain: false,
        defines: [],
      };
      this.#chores.push(
        () =>
          programCache.getProgram({
            ...variant,
            name: 'clippingMask',
            programConfiguration: undefined,
          }),
        () => programCache.getProgram(variant),
        () => tile.buckets[id] === bucket && bucket.uploadPending() && bucket.upload(context),
      );
    }
  }

  /** Works for one slice of time. */
  work(): void {
    for (
      const deadline = performance.now() + SLICE_MS;
      this.isBusy && performance.now() < deadline;
    )
      this.#chores.shift()!();
  }
}
