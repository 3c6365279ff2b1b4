/** The shaders that stamp markers, and the table they read. */
import { remember } from '../../../support/lists.js';
import { linkProgram, uploadFloats } from '../gl.js';
import type { Stamp } from './marker-atlas.js';

/** The width of a table, in cells of four floats. */
const COLUMNS = 1024;

// Instances would be simpler than a table, but take twice as long where WebGL runs in software.
const VERTEX = `#version 300 es
  uniform highp sampler2D table;
  uniform int last;
  uniform vec2 halfSize;
  out vec2 place;
  vec4 cell(int index) {
    return texelFetch(table, ivec2(index % ${COLUMNS}, index / ${COLUMNS}), 0);
  }
  void main() {
    int vertex = gl_VertexID % 6;
    vec2 corner = vec2(vertex & 1, vertex > 1 && vertex < 5);
    vec4 marker = cell(last - gl_VertexID / 6);
    vec4 box = cell(int(marker.z));
    vec4 boxPlace = cell(int(marker.z) + 1);
    place = mix(boxPlace.xy, boxPlace.zw, corner);
    gl_Position = vec4(((marker.xy + mix(box.xy, box.zw, corner)) / halfSize - 1.0) * vec2(1, -1), 0, 1);
  }`;

const FRAGMENT = `#version 300 es
  precision highp float;
  uniform sampler2D atlas;
  in vec2 place;
  out vec4 color;
  void main() {
    color = texture(atlas, place);
  }`;

const programs = new WeakMap<
  WebGL2RenderingContext,
  { program: WebGLProgram; uniforms?: (WebGLUniformLocation | null)[] }
>();

/** The markers of one frame, from the top down. It has two cells for each stamp, and then one for each marker. */
export class MarkerTable {
  #cells = new Float32Array(4 * COLUMNS);
  #first = 0;
  #next = 0;

  /** Starts linking, which the browser can do in the background. */
  static prepare(gl: WebGL2RenderingContext): void {
    remember(programs, gl, () => ({ program: linkProgram(gl, VERTEX, FRAGMENT) }));
  }

  /** Empties it. The stamps come in the order of their indexes. */
  begin(stamps: Iterable<Stamp>): void {
    this.#next = 0;
    for (const { box, place } of stamps) for (const cell of [box, place]) this.#push(...cell);
    this.#first = this.#next;
  }

  /** The position is in device pixels, with y downwards. */
  add(x: number, y: number, stamp: Stamp): void {
    this.#push(x, y, 2 * stamp.index, 0);
  }

  #push(x: number, y: number, z: number, w: number): void {
    const at = 4 * this.#next++;
    if (at === this.#cells.length) {
      const full = this.#cells;
      (this.#cells = new Float32Array(2 * at)).set(full);
    }
    this.#cells[at] = x;
    this.#cells[at + 1] = y;
    this.#cells[at + 2] = z;
    this.#cells[at + 3] = w;
  }

  draw(gl: WebGL2RenderingContext, atlas: WebGLTexture): void {
    if (this.#next === this.#first) return;
    const shared = programs.get(gl)!;
    const [last, halfSize, table] = (shared.uniforms ??= ['last', 'halfSize', 'table'].map((name) =>
      gl.getUniformLocation(shared.program, name),
    ));
    gl.useProgram(shared.program);
    gl.uniform1i(last, this.#next - 1);
    gl.uniform2f(halfSize, gl.drawingBufferWidth / 2, gl.drawingBufferHeight / 2);
    gl.uniform1i(table, 1);
    gl.activeTexture(gl.TEXTURE0);
    gl.bindTexture(gl.TEXTURE_2D, atlas);
    gl.activeTexture(gl.TEXTURE1);
    const texture = uploadFloats(
      gl,
      this.#cells.subarray(0, 4 * COLUMNS * Math.ceil(this.#next / COLUMNS)),
      COLUMNS,
    );
    gl.drawArrays(gl.TRIANGLES, 0, 6 * (this.#next - this.#first));
    gl.deleteTexture(texture);
  }
}
