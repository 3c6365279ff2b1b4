/**
 * Stamps markers straight from our arrays. The engine's symbol layer would tile them, and then work
 * out in every frame which of them collide, though all are to be shown.
 */
import type { CustomLayerInterface, CustomRenderMethodInput } from 'maplibre-gl';
import { centerOf, pad, type Point } from '../../../geometry/box.js';
import { ROUNDING } from '../../../geometry/periodic.js';
import { MAX_SIZE_PX, type Paint } from '../../../scene/paint.js';
import { sameItems } from '../../../support/lists.js';
import { clamp } from '../../../support/numbers.js';
import { uniqueId, type DrawingContext } from '../drawing.js';
import { tableOf, uploadTable, uploadTexture } from '../gl.js';
import type { LayerSpec } from '../layer-stack.js';
import { atlasOf, type MarkerAtlas } from './marker-atlas.js';
import { MarkerLifts, globePass, type ProjectionData } from './marker-lifts.js';
import { listMarkers, type MarkerList, type MarkerSource } from './marker-list.js';
import {
  UNITS_PER_WORLD,
  drawMarkers,
  markerTable,
  fitsPoints,
  markerProgram,
  type MarkerPass,
  type MarkerTextures,
} from './marker-program.js';
import { Occlusion, cellShiftFor } from './occlusion.js';

/** With more markers than this, finding those that are hidden saves more than it costs. */
const CROWD = 500;

/** The tallest marker is a pin, at 1.8 times its width. */
const GREATEST_REACH_PX = 2.5 * MAX_SIZE_PX;

/** What a layer is to draw in this frame. */
interface Plan {
  passes: MarkerPass[];
  /** In a crowd, the markers that show. Each pass has a stretch of it. */
  order?: number[];
}

export class MarkerLayer implements CustomLayerInterface {
  readonly id = uniqueId();
  readonly type = 'custom';
  #context: DrawingContext;
  #version: unknown[] = [];
  #source!: MarkerSource;
  #list!: MarkerList;
  #painted!: { atlas: MarkerAtlas; table: Int32Array; pixelRatio: number; isPoints: boolean };
  #uploaded?: MarkerTextures & { table: Int32Array };
  #lifts = new MarkerLifts();
  #above?: MarkerLayer;
  /** The lowest layer makes the plans of all those above it. Each uses its own up. */
  #plan?: Plan;

  /** Lets markers hide those of lower layers. `layers` are all that a surface shows, bottom first. */
  static chain(layers: LayerSpec[]): void {
    layers
      .filter((layer) => layer instanceof MarkerLayer)
      .forEach((layer, index, all) => (layer.#above = all[index + 1]));
  }

  constructor(context: DrawingContext) {
    this.#context = context;
  }

  /** pcrs units in one of the shader's. */
  get #unit(): number {
    const [west, , east] = this.#context.plane;
    return (east - west) / UNITS_PER_WORLD;
  }

  get #isLifted(): boolean {
    return this.#list.lifts !== undefined || this.#context.view.camera.surface !== 'plane';
  }

  /** @param paints By paint group. The markers of other groups are left out. */
  set(source: MarkerSource, paints: Map<number, Paint>, rowsVersion: unknown[]): void {
    const version = [source, ...rowsVersion, ...[...paints].flat()];
    if (sameItems(version, this.#version)) return;
    this.#version = version;
    this.#source = source;
    this.#list = listMarkers(source, paints);
    // Now, so that it does not add to a frame.
    this.#paint();
  }

  onAdd(_map: unknown, gl: WebGL2RenderingContext): void {
    markerProgram(gl, this.#painted.isPoints);
  }

  onRemove(_map: unknown, gl: WebGL2RenderingContext): void {
    gl.deleteTexture(this.#uploaded?.atlas ?? null);
    gl.deleteTexture(this.#uploaded?.markers ?? null);
    this.#lifts.release(gl);
    this.#uploaded = undefined;
  }

  render(gl: WebGL2RenderingContext, { defaultProjectionData }: CustomRenderMethodInput): void {
    if (!this.#plan) this.#planAll(gl, defaultProjectionData);
    const { passes, order } = this.#plan!;
    this.#plan = undefined;
    if (!passes.length || order?.length === 0) return;
    const { atlas, table } = this.#painted;
    if (this.#uploaded?.table !== table) {
      this.onRemove(undefined, gl);
      const markers = uploadTable(gl, table);
      this.#uploaded = { table, markers, atlas: uploadTexture(gl, atlas.canvas, false) };
    }
    const orderTexture = order && uploadTable(gl, tableOf(order.length, order));
    const { camera } = this.#context.view;
    const lifts = this.#isLifted ? this.#lifts.textureFor(gl, this.#list, camera) : undefined;
    // Markers show through whatever stands in front of them.
    gl.disable(gl.DEPTH_TEST);
    drawMarkers(
      gl,
      { ...this.#uploaded, order: orderTexture, lifts },
      this.#list.count,
      passes,
      camera.bearing,
      this.#painted.isPoints,
    );
    gl.deleteTexture(orderTexture ?? null);
  }

  #paint(): void {
    const pixelRatio = this.#context.map.getPixelRatio();
    const atlas = atlasOf(this.#list.stamps, pixelRatio);
    this.#painted = {
      atlas,
      pixelRatio,
      isPoints: fitsPoints(this.#list, atlas),
      table: markerTable(this.#list, atlas, this.#unit),
    };
  }

  #planAll(gl: WebGL2RenderingContext, projection: ProjectionData): void {
    const pixelRatio = this.#context.map.getPixelRatio();
    const topFirst: MarkerLayer[] = [this];
    while (topFirst[0].#above) topFirst.unshift(topFirst[0].#above);
    const isCrowd = topFirst.reduce((sum, layer) => sum + layer.#list.count, 0) > CROWD;
    const occlusion = isCrowd
      ? new Occlusion(gl.drawingBufferWidth, gl.drawingBufferHeight, cellShiftFor(pixelRatio))
      : undefined;
    for (const layer of topFirst) {
      if (layer.#painted.pixelRatio !== pixelRatio) layer.#paint();
      const isGlobe = this.#context.view.camera.surface === 'globe';
      const passes = isGlobe ? [globePass(projection)] : layer.#passes(projection.mainMatrix);
      layer.#plan = {
        passes,
        order: occlusion && !layer.#isLifted ? layer.#unhidden(gl, passes, occlusion) : undefined,
      };
    }
  }

  /** @param matrix The engine's, which takes its world as a unit square with y downwards. */
  #passes(matrix: ArrayLike<number>): MarkerPass[] {
    const { plane, view } = this.#context;
    const { camera } = view;
    const unit = this.#unit;
    const window = camera.groundUnder(pad(camera.viewportPx, GREATEST_REACH_PX));
    const [west, , east] = pad(camera.extent, camera.period * ROUNDING);
    const shifts = new Set(camera.shiftsOf(this.#source.box, window));
    // What is in the air may be in view though the ground beneath it is not.
    if (this.#list.lifts) shifts.add(camera.shiftOf(centerOf(this.#source.box)));
    return [...shifts].map((shift) => {
      const origin: Point = [
        Math.round((camera.center[0] - shift) / unit),
        Math.round(camera.center[1] / unit),
      ];
      const [x, y] = [origin[0] * unit + shift, origin[1] * unit];
      const across = (x - plane[0]) / unit / UNITS_PER_WORLD;
      const down = (plane[3] - y) / unit / UNITS_PER_WORLD;
      // Of the engine's result, only x, y and w matter here.
      const rows = [0, 1, 3];
      const toClip = [
        ...rows.map((row) => matrix[row] / UNITS_PER_WORLD),
        ...rows.map((row) => -matrix[4 + row] / UNITS_PER_WORLD),
        ...rows.map((row) => matrix[row] * across + matrix[4 + row] * down + matrix[12 + row]),
      ];
      const limit = (edge: number): number => clamp((edge - x) / unit, -1e30, 1e30) * (1 + 1e-6);
      const perMetre = camera.unitsPerMetre / (plane[2] - plane[0]);
      const liftToClip = [...rows.map((row) => matrix[8 + row] * perMetre), 0, 0, 0, 0, 0, 0];
      return {
        origin,
        toClip,
        liftToClip,
        horizon: [0, 0, 0, 1],
        eastingRange: [limit(west), limit(east)],
      };
    });
  }

  /** Lists the markers that are on screen and not hidden, and gives each pass its stretch. */
  #unhidden(gl: WebGL2RenderingContext, passes: MarkerPass[], occlusion: Occlusion): number[] {
    const { count, positions, stampIndexes } = this.#list;
    const stamps = [...this.#list.stamps.keys()].map((key) => this.#painted.atlas.stamps.get(key)!);
    const { drawingBufferWidth: width, drawingBufferHeight: height } = gl;
    const perUnit = 1 / this.#unit;
    const order: number[] = [];
    for (const pass of passes.toReversed()) {
      const [xx, yx, wx, xy, yy, wy, x0, y0, w0] = pass.toClip;
      const [originX, originY] = pass.origin;
      const [least, most] = pass.eastingRange;
      const start = order.length;
      for (let i = count - 1; i >= 0; i--) {
        // This is the vertex shader's arithmetic.
        const east = positions[2 * i] * perUnit - originX;
        const north = positions[2 * i + 1] * perUnit - originY;
        const w = wx * east + wy * north + w0;
        if (!(w > 0) || east < least || east > most) continue;
        const x = Math.floor((((xx * east + xy * north + x0) / w + 1) * width) / 2 + 0.499);
        const up = Math.floor((((yx * east + yy * north + y0) / w + 1) * height) / 2 + 0.499);
        const y = height - up;
        const { box, silhouette } = stamps[stampIndexes[i]];
        if (x + box[2] <= 0 || x + box[0] >= width || y + box[3] <= 0 || y + box[1] >= height)
          continue;
        if (!silhouette || occlusion.addBelow(silhouette, x + box[0], y + box[1])) order.push(i);
      }
      pass.ordered = { start, end: order.length };
    }
    return order;
  }
}
