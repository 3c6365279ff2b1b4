/** Gives the engine the shape of the ground, and its sky. */
import type { SkySpecification } from 'maplibre-gl';
import type { Plugin } from '../../../scene/scene.js';
import { uniqueId, type Drawing, type DrawingContext } from '../drawing.js';
import type { LayerSpec } from '../layer-stack.js';
import { exposeLoader } from '../setup.js';
import type { TerrainStore } from './terrain-store.js';

export interface Ground extends Plugin {
  isGlobe: boolean;
  terrain?: TerrainStore;
  sky?: Record<string, unknown>;
  /** What shows where no layer covers the globe or the terrain. */
  color: string;
}

export class GroundDrawing implements Drawing<Ground> {
  #context: DrawingContext;
  #id = uniqueId();
  #shown: Partial<Ground> = {};
  #source?: { id: string; release: () => void };

  constructor(context: DrawingContext) {
    this.#context = context;
  }

  update(ground: Ground): LayerSpec[] {
    this.#apply(ground);
    return ground.isGlobe || ground.terrain
      ? [{ id: this.#id, type: 'background', paint: { 'background-color': ground.color } }]
      : [];
  }

  #apply(ground: Partial<Ground>): void {
    const { map } = this.#context;
    const { isGlobe, terrain, sky } = ground;
    if (Boolean(isGlobe) !== Boolean(this.#shown.isGlobe))
      map.setProjection({ type: isGlobe ? 'vertical-perspective' : 'mercator' });
    if (sky !== this.#shown.sky) map.setSky(sky as SkySpecification);
    if (this.#source && terrain !== this.#shown.terrain) {
      map.setTerrain(null);
      map.removeSource(this.#source.id);
      this.release();
    }
    this.#shown = ground;
    if (!terrain) return;
    if (!this.#source) {
      const { template, release } = exposeLoader((...address) => terrain.load(...address), true);
      const [minzoom, maxzoom] = terrain.relief.levels!;
      this.#source = { id: uniqueId(), release };
      map.addSource(this.#source.id, {
        type: 'raster-dem',
        encoding: 'terrarium',
        tiles: [template],
        tileSize: terrain.relief.tileSize,
        minzoom,
        maxzoom,
      });
    }
    const { exaggeration } = terrain;
    if (map.getTerrain()?.exaggeration !== exaggeration)
      map.setTerrain({ source: this.#source.id, exaggeration });
  }

  release(): void {
    this.#source?.release();
    this.#source = undefined;
  }

  dispose(): void {
    this.#apply({});
  }
}
