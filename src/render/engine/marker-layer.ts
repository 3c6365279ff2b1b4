/**
 * Stamps markers straight from our arrays. The engine's symbol layer would tile them, and then work out in every frame
 * which of them collide, though all are to be shown.
 */
import type { CustomLayerInterface, CustomRenderMethodInput } from 'maplibre-gl';
import { centerOf, type Box, type Point } from '../../crs/box.js';
import type { Paint } from '../../scene/shape.js';
import { remember, sameItems } from '../../support/lists.js';
import { uniqueId, type DrawingContext } from './drawing.js';
import { linkProgram, uploadFloats, uploadTexture } from './gl.js';
import { markerKey, paintAtlas, type Stamp } from './marker-atlas.js';

/** The width of a table, in cells of four floats. */
const COLUMNS = 1024;

// The table has two cells for each stamp, and then one for each marker: its position, and its stamp's first cell.
// Instances would be simpler, but take twice as long where WebGL runs in software.
const VERTEX = `#version 300 es
  uniform highp sampler2D table;
  uniform mat3 toClip;
  uniform vec2 halfSize;
  out vec2 place;
  vec4 cell(int index) {
    return texelFetch(table, ivec2(index % ${COLUMNS}, index / ${COLUMNS}), 0);
  }
  void main() {
    int vertex = gl_VertexID % 6;
    vec2 corner = vec2(vertex & 1, vertex > 1 && vertex < 5);
    vec4 marker = cell(gl_VertexID / 6);
    vec4 box = cell(int(marker.z));
    vec4 boxPlace = cell(int(marker.z) + 1);
    vec3 clip = toClip * vec3(marker.xy, 1);
    // On a whole pixel, a marker is as sharp as it was painted.
    vec2 pixel = floor((clip.xy / clip.z + 1.0) * halfSize + 0.499) + mix(box.xy, box.zw, corner) * vec2(1, -1);
    place = mix(boxPlace.xy, boxPlace.zw, corner);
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

/** Positions are single precision, counted from an origin. It moves when the view has gone this far from it. */
const MAX_DRIFT_PX = 20_000;

/** Calls `each` with every marker path in order: its entry's id, and its flat pcrs positions. */
export type MarkerSource = (each: (id: number, path: number[]) => void) => void;

interface Atlas {
  texture: WebGLTexture;
  stamps: Map<string, Stamp>;
  version: unknown[];
}

interface Table {
  texture: WebGLTexture;
  /** The cell of the first marker. */
  first: number;
  count: number;
  origin: Point;
  version: unknown[];
}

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
      for (const held of [this.#atlas, this.#table]) gl.deleteTexture(held?.texture ?? null);
      this.#atlas = this.#table = undefined;
    },
  };
  #context: DrawingContext;
  #source!: MarkerSource;
  #box!: Box;
  /** The `markerKey` of each entry that is shown, and a paint for each key. */
  #keys = new Map<number, string>();
  #paints = new Map<string, Paint>();
  #atlas?: Atlas;
  #table?: Table;

  constructor(context: DrawingContext) {
    this.#context = context;
  }

  /** @param paints By entry id. Markers of other entries are left out. */
  set(source: MarkerSource, box: Box, paints: Map<number, Paint>): void {
    this.#source = source;
    this.#box = box;
    const keys = new Map([...paints].map(([id, paint]) => [id, markerKey(paint)]));
    // Most calls come from a change of zoom, which leaves the table as it was.
    if (!sameItems([...keys].flat(), [...this.#keys].flat())) this.#keys = keys;
    this.#paints = new Map([...paints].map(([id, paint]) => [this.#keys.get(id)!, paint]));
  }

  #render(gl: WebGL2RenderingContext, { defaultProjectionData: { mainMatrix: matrix } }: CustomRenderMethodInput): void {
    const { plane, view } = this.#context;
    const atlas = this.#currentAtlas(gl);
    const { texture, first, count, origin } = this.#currentTable(gl, atlas);
    const shared = programs.get(gl)!;
    const [toClip, halfSize, table] = (shared.uniforms ??= ['toClip', 'halfSize', 'table'].map((name) => gl.getUniformLocation(shared.program, name)));
    gl.useProgram(shared.program);
    gl.uniform2f(halfSize, gl.drawingBufferWidth / 2, gl.drawingBufferHeight / 2);
    gl.uniform1i(table, 1);
    [atlas.texture, texture].forEach((bound, unit) => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, bound);
    });
    const side = plane[2] - plane[0];
    // The engine's matrix takes a unit square with y downwards. Of its result, x, y and w matter here.
    const column = (x: number, y: number, w: number): number[] => [0, 1, 3].map((row) => matrix[row] * x + matrix[4 + row] * y + matrix[12 + row] * w);
    for (const world of this.#context.map.getRenderWorldCopies() ? [-2, -1, 0, 1, 2] : [0]) {
      if (world && (this.#box[0] + world * side > view.bounds[2] + side / 2 || this.#box[2] + world * side < view.bounds[0] - side / 2)) continue;
      gl.uniformMatrix3fv(toClip, false, [...column(1 / side, 0, 0), ...column(0, -1 / side, 0), ...column((origin[0] - plane[0]) / side + world, (plane[3] - origin[1]) / side, 1)]);
      gl.drawArrays(gl.TRIANGLES, 6 * first, 6 * count);
    }
  }

  #currentAtlas(gl: WebGL2RenderingContext): Atlas {
    const pixelRatio = this.#context.map.getPixelRatio();
    const version = [pixelRatio, ...this.#paints.keys()];
    if (this.#atlas && sameItems(version, this.#atlas.version)) return this.#atlas;
    gl.deleteTexture(this.#atlas?.texture ?? null);
    const { canvas, stamps } = paintAtlas(this.#paints, pixelRatio);
    return (this.#atlas = { texture: uploadTexture(gl, canvas, false), stamps, version });
  }

  #currentTable(gl: WebGL2RenderingContext, atlas: Atlas): Table {
    const { map, view, plane } = this.#context;
    const side = plane[2] - plane[0];
    const origin = centerOf(view.bounds);
    // Markers written past the antimeridian are seen from a world away.
    if (map.getRenderWorldCopies()) origin[0] += side * Math.round((centerOf(this.#box)[0] - origin[0]) / side);
    const version = [this.#source, atlas, this.#keys];
    const old = this.#table;
    if (old && sameItems(version, old.version) && Math.hypot(old.origin[0] - origin[0], old.origin[1] - origin[1]) < MAX_DRIFT_PX * view.resolution) return old;
    gl.deleteTexture(old?.texture ?? null);
    const { cells, first, count } = this.#tabulate(atlas, origin);
    return (this.#table = { texture: uploadFloats(gl, cells, COLUMNS), first, count, origin, version });
  }

  #tabulate({ stamps }: Atlas, [originX, originY]: Point): { cells: Float32Array; first: number; count: number } {
    const cellOfKey = new Map([...stamps.keys()].map((key, index) => [key, 2 * index]));
    const cellOfId = new Map([...this.#keys].map(([id, key]) => [id, cellOfKey.get(key)!]));
    const first = 2 * stamps.size;
    let count = 0;
    this.#source((id, path) => (count += cellOfId.has(id) ? path.length / 2 : 0));
    const cells = new Float32Array(4 * COLUMNS * Math.ceil((first + count) / COLUMNS));
    cells.set([...stamps.values()].flatMap(({ box, place }) => [...box, ...place]));
    let next = 4 * first;
    this.#source((id, path) => {
      const stamp = cellOfId.get(id);
      for (let i = 0; stamp !== undefined && i < path.length; i += 2, next += 4) {
        cells[next] = path[i] - originX;
        cells[next + 1] = path[i + 1] - originY;
        cells[next + 2] = stamp;
      }
    });
    return { cells, first, count };
  }
}
