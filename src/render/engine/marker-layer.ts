/**
 * Stamps markers straight from our arrays. The engine's symbol layer would tile them, and then work out in every frame
 * which of them collide, though all are to be shown.
 */
import type { CustomLayerInterface, CustomRenderMethodInput } from 'maplibre-gl';
import { centerOf, type Box, type Point } from '../../crs/box.js';
import type { Paint } from '../../scene/shape.js';
import { remember, sameItems } from '../../support/lists.js';
import { uniqueId, type DrawingContext } from './drawing.js';
import { linkProgram, uploadTexture, uploadVertices } from './gl.js';
import { markerKey, paintAtlas, type Stamp } from './marker-atlas.js';

const VERTEX = `#version 300 es
  layout(location = 0) in vec4 anchorAndCorner;
  layout(location = 1) in vec2 cornerPlace;
  uniform mat3 toClip;
  uniform vec2 halfSize;
  out vec2 place;
  void main() {
    vec3 clip = toClip * vec3(anchorAndCorner.xy, 1);
    // On a whole pixel, a marker is as sharp as it was painted.
    vec2 pixel = floor((clip.xy / clip.z + 1.0) * halfSize + 0.499) + anchorAndCorner.zw * vec2(1, -1);
    place = cornerPlace;
    gl_Position = vec4(pixel / halfSize - 1.0, clip.z > 0.0 ? 0.0 : 2.0, 1);
  }`;

const FRAGMENT = `#version 300 es
  precision highp float;
  uniform sampler2D atlas;
  in vec2 place;
  out vec4 color;
  void main() {
    color = texture(atlas, place);
  }`;

const FLOATS_PER_VERTEX = 6;

/** Two triangles, as indexes into a box. */
const CORNERS = [0, 1, 2, 1, 0, 3, 0, 3, 2, 1, 2, 3];

/** Positions are single precision, counted from an origin. It moves when the view has gone this far from it. */
const MAX_DRIFT_PX = 20_000;

/** Calls `each` with every marker path in order: its entry's id, and its flat pcrs positions. */
export type MarkerSource = (each: (id: number, path: number[]) => void) => void;

interface Program {
  program: WebGLProgram;
  uniforms?: (WebGLUniformLocation | null)[];
}

const programs = new WeakMap<WebGL2RenderingContext, Program>();

export class MarkerLayer {
  readonly spec: CustomLayerInterface = {
    id: uniqueId(),
    type: 'custom',
    onAdd: (_, gl) => void remember(programs, gl, () => ({ program: linkProgram(gl, VERTEX, FRAGMENT) })),
    render: (gl, frame) => this.#render(gl, frame),
    onRemove: (_, gl) => {
      this.#dropVertices(gl);
      this.#dropAtlas(gl);
    },
  };
  #context: DrawingContext;
  #source!: MarkerSource;
  #box!: Box;
  /** The `markerKey` of each entry that is shown, and a paint for each key. */
  #keys = new Map<number, string>();
  #paints = new Map<string, Paint>();
  #atlas?: { texture: WebGLTexture; stamps: Map<string, Stamp>; version: unknown[] };
  #vertices?: { buffer: WebGLBuffer; array: WebGLVertexArrayObject; count: number; origin: Point };
  #isStale = true;

  constructor(context: DrawingContext) {
    this.#context = context;
  }

  /** @param paints By entry id. Markers of other entries are left out. */
  set(source: MarkerSource, box: Box, paints: Map<number, Paint>): void {
    this.#source = source;
    this.#box = box;
    this.#keys = new Map([...paints].map(([id, paint]) => [id, markerKey(paint)]));
    this.#paints = new Map([...paints].map(([id, paint]) => [this.#keys.get(id)!, paint]));
    this.#isStale = true;
  }

  #render(gl: WebGL2RenderingContext, { defaultProjectionData: { mainMatrix: matrix } }: CustomRenderMethodInput): void {
    const { plane, view } = this.#context;
    gl.activeTexture(gl.TEXTURE0);
    this.#prepare(gl);
    const { array, count, origin } = this.#vertices!;
    const shared = programs.get(gl)!;
    const [toClip, halfSize] = (shared.uniforms ??= ['toClip', 'halfSize'].map((name) => gl.getUniformLocation(shared.program, name)));
    gl.useProgram(shared.program);
    gl.uniform2f(halfSize, gl.drawingBufferWidth / 2, gl.drawingBufferHeight / 2);
    gl.bindTexture(gl.TEXTURE_2D, this.#atlas!.texture);
    gl.bindVertexArray(array);
    const side = plane[2] - plane[0];
    // The engine's matrix takes a unit square with y downwards. Of its result, x, y and w matter here.
    const column = (x: number, y: number, w: number): number[] => [0, 1, 3].map((row) => matrix[row] * x + matrix[4 + row] * y + matrix[12 + row] * w);
    for (const world of this.#context.map.getRenderWorldCopies() ? [-2, -1, 0, 1, 2] : [0]) {
      if (world && (this.#box[0] + world * side > view.bounds[2] + side / 2 || this.#box[2] + world * side < view.bounds[0] - side / 2)) continue;
      gl.uniformMatrix3fv(toClip, false, [...column(1 / side, 0, 0), ...column(0, -1 / side, 0), ...column((origin[0] - plane[0]) / side + world, (plane[3] - origin[1]) / side, 1)]);
      gl.drawArrays(gl.TRIANGLES, 0, count);
    }
    gl.bindVertexArray(null);
  }

  #prepare(gl: WebGL2RenderingContext): void {
    const { map, view, plane } = this.#context;
    const pixelRatio = map.getPixelRatio();
    if (this.#isStale || pixelRatio !== this.#atlas?.version[0]) {
      const version = [pixelRatio, ...this.#paints.keys()];
      if (!sameItems(version, this.#atlas?.version ?? [])) {
        this.#dropAtlas(gl);
        const { canvas, stamps } = paintAtlas(this.#paints, pixelRatio);
        this.#atlas = { texture: uploadTexture(gl, canvas, false), stamps, version };
      }
      this.#dropVertices(gl);
      this.#isStale = false;
    }
    const center = centerOf(view.bounds);
    // Markers written past the antimeridian are seen from a world away.
    if (map.getRenderWorldCopies()) center[0] += (plane[2] - plane[0]) * Math.round((centerOf(this.#box)[0] - center[0]) / (plane[2] - plane[0]));
    const origin = this.#vertices?.origin;
    if (origin && Math.hypot(origin[0] - center[0], origin[1] - center[1]) < MAX_DRIFT_PX * view.resolution) return;
    this.#dropVertices(gl);
    const vertices = this.#layOut(center);
    const array = gl.createVertexArray();
    gl.bindVertexArray(array);
    this.#vertices = { array, buffer: uploadVertices(gl, vertices), count: vertices.length / FLOATS_PER_VERTEX, origin: center };
    for (const [location, size, offset] of [[0, 4, 0], [1, 2, 4]]) {
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, size, gl.FLOAT, false, 4 * FLOATS_PER_VERTEX, 4 * offset);
    }
  }

  #layOut([originX, originY]: Point): Float32Array {
    const stamps = new Map([...this.#keys].map(([id, key]) => [id, this.#atlas!.stamps.get(key)!]));
    let markers = 0;
    this.#source((id, path) => (markers += stamps.has(id) ? path.length / 2 : 0));
    const vertices = new Float32Array((markers * FLOATS_PER_VERTEX * CORNERS.length) / 2);
    let next = 0;
    this.#source((id, path) => {
      const stamp = stamps.get(id);
      for (let i = 0; stamp && i < path.length; i += 2) {
        for (let corner = 0; corner < CORNERS.length; corner += 2) {
          vertices[next++] = path[i] - originX;
          vertices[next++] = path[i + 1] - originY;
          vertices[next++] = stamp.box[CORNERS[corner]];
          vertices[next++] = stamp.box[CORNERS[corner + 1]];
          vertices[next++] = stamp.place[CORNERS[corner]];
          vertices[next++] = stamp.place[CORNERS[corner + 1]];
        }
      }
    });
    return vertices;
  }

  #dropVertices(gl: WebGL2RenderingContext): void {
    gl.deleteVertexArray(this.#vertices?.array ?? null);
    gl.deleteBuffer(this.#vertices?.buffer ?? null);
    this.#vertices = undefined;
  }

  #dropAtlas(gl: WebGL2RenderingContext): void {
    gl.deleteTexture(this.#atlas?.texture ?? null);
    this.#atlas = undefined;
  }
}
