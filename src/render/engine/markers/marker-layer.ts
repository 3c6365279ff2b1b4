/**
 * Stamps markers straight from our arrays. The engine's symbol layer would tile them, and then work out in every frame
 * which of them collide, though all are to be shown.
 */
import type { CustomLayerInterface, CustomRenderMethodInput } from 'maplibre-gl';
import type { Box } from '../../../geometry/box.js';
import type { Paint } from '../../../data/row.js';
import { sameItems } from '../../../support/lists.js';
import { Occlusion, cellShiftFor } from './occlusion.js';
import { uniqueId, type DrawingContext } from '../drawing.js';
import { uploadTexture } from '../gl.js';
import type { LayerSpec } from '../layer-stack.js';
import { atlasOf, markerKey, type MarkerAtlas, type Stamp } from './marker-atlas.js';
import { MarkerTable } from './marker-program.js';

/** A batch's markers, in order. */
export interface Markers {
  /** Flat pcrs x, y. */
  positions: Float64Array;
  /** The id of each one's entry. */
  ids: Uint32Array;
  box: Box;
}

export class MarkerLayer implements CustomLayerInterface {
  readonly id = uniqueId();
  readonly type = 'custom';
  #context: DrawingContext;
  #markers!: Markers;
  /** The `markerKey` of each entry that is shown, and a paint for each key. */
  #keys = new Map<number, string>();
  #paints = new Map<string, Paint>();
  #painted?: { atlas: MarkerAtlas; version: unknown[] };
  #uploaded?: { atlas: MarkerAtlas; texture: WebGLTexture };
  #table = new MarkerTable();
  #above?: MarkerLayer;
  /** Set from when the table is filled for a frame until it is drawn. */
  #isListed = false;

  /** Lets markers hide those of lower layers. `layers` are all that a surface shows, bottom first. */
  static chain(layers: LayerSpec[]): void {
    layers
      .filter((layer) => layer instanceof MarkerLayer)
      .forEach((layer, index, all) => (layer.#above = all[index + 1]));
  }

  constructor(context: DrawingContext) {
    this.#context = context;
  }

  /** @param paints By entry id. Markers of other entries are left out. */
  set(markers: Markers, paints: Map<number, Paint>): void {
    this.#markers = markers;
    this.#keys = new Map([...paints].map(([id, paint]) => [id, markerKey(paint)]));
    this.#paints = new Map([...paints].map(([id, paint]) => [this.#keys.get(id)!, paint]));
    // Now, so that it does not add to a frame.
    this.#currentAtlas();
  }

  onAdd(_map: unknown, gl: WebGL2RenderingContext): void {
    MarkerTable.prepare(gl);
  }

  onRemove(_map: unknown, gl: WebGL2RenderingContext): void {
    gl.deleteTexture(this.#uploaded?.texture ?? null);
    this.#uploaded = undefined;
  }

  render(
    gl: WebGL2RenderingContext,
    { defaultProjectionData: { mainMatrix } }: CustomRenderMethodInput,
  ): void {
    if (!this.#isListed) {
      const layers: MarkerLayer[] = [this];
      while (layers[0].#above) layers.unshift(layers[0].#above);
      const occlusion = new Occlusion(
        gl.drawingBufferWidth,
        gl.drawingBufferHeight,
        cellShiftFor(this.#context.map.getPixelRatio()),
      );
      for (const layer of layers) layer.#list(gl, mainMatrix, occlusion);
    }
    this.#isListed = false;
    const atlas = this.#currentAtlas();
    if (this.#uploaded?.atlas !== atlas) {
      gl.deleteTexture(this.#uploaded?.texture ?? null);
      this.#uploaded = { atlas, texture: uploadTexture(gl, atlas.canvas, false) };
    }
    this.#table.draw(gl, this.#uploaded.texture);
  }

  /** Fills the table with the markers that will show. */
  #list(gl: WebGL2RenderingContext, matrix: ArrayLike<number>, occlusion: Occlusion): void {
    const { map, plane, view } = this.#context;
    const { box } = this.#markers;
    const { stamps } = this.#currentAtlas();
    const stampOfId: Stamp[] = [];
    for (const [id, key] of this.#keys) stampOfId[id] = stamps.get(key)!;
    this.#table.begin(stamps.values());
    this.#isListed = true;
    const side = plane[2] - plane[0];
    for (const world of map.getRenderWorldCopies() ? [2, 1, 0, -1, -2] : [0]) {
      if (
        world &&
        (box[0] + world * side > view.bounds[2] + side / 2 ||
          box[2] + world * side < view.bounds[0] - side / 2)
      )
        continue;
      // The engine's matrix takes a unit square with y downwards. Of its result, x, y and w matter here.
      const toClip = [0, 1, 3].flatMap((row) => [
        matrix[row] / side,
        -matrix[4 + row] / side,
        matrix[row] * (world - plane[0] / side) +
          (matrix[4 + row] * plane[3]) / side +
          matrix[12 + row],
      ]);
      this.#listWorld(toClip, gl.drawingBufferWidth, gl.drawingBufferHeight, stampOfId, occlusion);
    }
  }

  #listWorld(
    [xx, xy, x0, yx, yy, y0, wx, wy, w0]: number[],
    width: number,
    height: number,
    stampOfId: Stamp[],
    occlusion: Occlusion,
  ): void {
    const { positions, ids } = this.#markers;
    for (let i = ids.length - 1; i >= 0; i--) {
      const stamp = stampOfId[ids[i]];
      const east = positions[2 * i];
      const north = positions[2 * i + 1];
      const w = wx * east + wy * north + w0;
      if (!stamp || !(w > 0)) continue;
      // On a whole pixel, a marker is as sharp as it was painted.
      const x = Math.floor((((xx * east + xy * north + x0) / w + 1) * width) / 2 + 0.499);
      const y = height - Math.floor((((yx * east + yy * north + y0) / w + 1) * height) / 2 + 0.499);
      const { box, silhouette } = stamp;
      const isOnScreen =
        x + box[2] > 0 && x + box[0] < width && y + box[3] > 0 && y + box[1] < height;
      if (isOnScreen && (!silhouette || occlusion.addBelow(silhouette, x + box[0], y + box[1])))
        this.#table.add(x, y, stamp);
    }
  }

  #currentAtlas(): MarkerAtlas {
    const pixelRatio = this.#context.map.getPixelRatio();
    const version = [pixelRatio, ...this.#paints.keys()];
    if (!this.#painted || !sameItems(version, this.#painted.version))
      this.#painted = { atlas: atlasOf(this.#paints, pixelRatio), version };
    return this.#painted.atlas;
  }
}
