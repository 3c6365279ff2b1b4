/** The shaders that project and stamp markers, and the tables that they read. */
import type { Point } from '../../../geometry/box.js';
import { remember } from '../../../support/lists.js';
import { clamp } from '../../../support/numbers.js';
import { RADIANS } from '../../../view/camera.js';
import { TABLE_COLUMNS, linkProgram, tableOf } from '../gl.js';
import type { MarkerAtlas } from './marker-atlas.js';
import type { MarkerList } from './marker-list.js';

/**
 * A float cannot hold a position to the pixel. So positions are counted in units of which the
 * engine's world is this many wide, and each is sent as two integers: whole steps, and the rest.
 */
export const UNITS_PER_WORLD = 2 ** 44;
const STEP = 2 ** 22;

/** Every device draws a point this wide, in its own pixels. */
const LARGEST_POINT = 63;

// Instanced attributes would be simpler than tables, but take twice as long in software WebGL.
const VERTEX = `
  uniform highp sampler2D atlas;
  uniform highp isampler2D markers;
  uniform highp isampler2D order;
  uniform highp isampler2D lifts;
  uniform bool isLifted;
  uniform mat3 liftToClip;
  uniform vec4 horizon;
  uniform vec2 north;
  uniform int firstOrdered;
  uniform ivec4 origin;
  uniform mat3 toClip;
  uniform vec2 eastingRange;
  uniform vec2 size;
  #ifdef POINTS
  flat out vec4 placing;
  flat out vec4 limits;
  #else
  out vec2 place;
  #endif
  flat out vec4 fill;
  flat out vec4 stroke;
  flat out int isPicture;

  ivec4 cell(highp isampler2D table, int index) {
    return texelFetch(table, ivec2(index % ${TABLE_COLUMNS}, index / ${TABLE_COLUMNS}), 0);
  }

  vec4 premultiplied(int bits) {
    vec4 color = vec4(ivec4(bits >> 24, bits >> 16, bits >> 8, bits) & 255) / 255.0;
    return vec4(color.rgb * color.a, color.a);
  }

  void main() {
    int marker = gl_VertexID / VERTICES;
    if (firstOrdered >= 0) {
      int position = firstOrdered - marker;
      marker = cell(order, position / 4)[position % 4];
    }
    ivec4 offset = cell(markers, 2 * marker) - origin;
    vec2 ground = vec2(offset.xy) * ${STEP}.0 + vec2(offset.zw);
    vec3 clip = toClip * vec3(ground, 1);
    vec3 lift = isLifted ? intBitsToFloat(cell(lifts, marker)).xyz : vec3(0);
    clip += liftToClip * lift;
    // On a whole pixel, a marker is as sharp as it was painted.
    vec2 pixel = floor((clip.xy / clip.z + 1.0) * size / 2.0 + 0.499);

    ivec4 style = cell(markers, 2 * marker + 1);
    vec4 box = intBitsToFloat(cell(markers, style.x));
    vec4 boxPlace = intBitsToFloat(cell(markers, style.x + 1));
    #ifdef POINTS
    vec2 topLeft = pixel + box.xy * vec2(1, -1);
    vec2 span = (box.zw - box.xy) * vec2(1, -1);
    boxPlace *= vec2(textureSize(atlas, 0)).xyxy;
    vec2 stride = (boxPlace.zw - boxPlace.xy) / span;
    placing = vec4(stride, boxPlace.xy - topLeft * stride);
    limits = boxPlace;
    // Some devices drop a point whose middle is off the screen.
    pixel = clamp(topLeft + span / 2.0, vec2(0.5), size - 0.5);
    gl_PointSize = max(span.x, -span.y);
    #else
    int vertex = gl_VertexID % 6;
    vec2 corner = vec2(vertex & 1, vertex > 1 && vertex < 5);
    vec2 reach = mix(box.xy, box.zw, corner) * vec2(1, -1);
    pixel += style.w > 1 ? mat2(north.y, -north.x, north) * reach : reach;
    place = mix(boxPlace.xy, boxPlace.zw, corner);
    #endif
    bool isDrawn = clip.z > 0.0 && dot(horizon, vec4(lift, 1)) >= 0.0 && ground.x >= eastingRange.x && ground.x <= eastingRange.y;
    gl_Position = isDrawn ? vec4(2.0 * pixel / size - 1.0, 0, 1) : vec4(2, 2, 2, 1);
    fill = premultiplied(style.y);
    stroke = premultiplied(style.z);
    isPicture = style.w & 1;
  }`;

const FRAGMENT = `
  precision highp float;
  uniform highp sampler2D atlas;
  #ifdef POINTS
  flat in vec4 placing;
  flat in vec4 limits;
  #else
  in vec2 place;
  #endif
  flat in vec4 fill;
  flat in vec4 stroke;
  flat in int isPicture;
  out vec4 color;
  void main() {
    #ifdef POINTS
    vec2 place = gl_FragCoord.xy * placing.xy + placing.zw;
    vec4 painted = place == clamp(place, limits.xy, limits.zw) ? texelFetch(atlas, ivec2(place), 0) : vec4(0);
    #else
    vec4 painted = textureLod(atlas, place, 0.0);
    #endif
    vec4 edge = stroke * painted.g;
    color = isPicture == 1 ? painted : edge + fill * painted.r * (1.0 - edge.a);
  }`;

const UNIFORMS = [
  'markers',
  'order',
  ...(['lifts', 'isLifted', 'liftToClip', 'horizon', 'north'] as const),
  'firstOrdered',
  'origin',
  'toClip',
  'eastingRange',
  'size',
] as const;

type Uniforms = Record<(typeof UNIFORMS)[number], WebGLUniformLocation | null>;

const programs = new WeakMap<
  WebGL2RenderingContext,
  Map<boolean, { program: WebGLProgram; uniforms?: Uniforms }>
>();

/** One copy of the world's markers in one frame. */
export interface MarkerPass {
  /** The ground, in units, that `toClip` and `eastingRange` are measured from. */
  origin: Point;
  /** From units east and north to clip x, y and w, column by column. */
  toClip: number[];
  /** The same from a marker's entry in the table of lifts, which is added to that. */
  liftToClip: number[];
  /** Markers whose entries are behind this plane are not drawn. */
  horizon: number[];
  /** Markers outside it are not drawn. */
  eastingRange: Point;
  /** The stretch of the order table that lists the markers to draw, top first. Missing for all. */
  ordered?: { start: number; end: number };
}

export interface MarkerTextures {
  atlas: WebGLTexture;
  markers: WebGLTexture;
  order?: WebGLTexture;
  lifts?: WebGLTexture;
}

/** Whether each marker can be one vertex rather than six. A point is square, upright and not too large. */
export function fitsPoints({ stamps }: MarkerList, atlas: MarkerAtlas): boolean {
  return [...stamps].every(([key, { rotation }]) => {
    const [left, top, right, bottom] = atlas.stamps.get(key)!.box;
    const sides = [right - left, bottom - top];
    return (
      rotation === undefined &&
      Math.max(...sides) <= Math.min(LARGEST_POINT, 1.3 * Math.min(...sides))
    );
  });
}

/** Starts linking, which the browser can do in the background. */
export function markerProgram(
  gl: WebGL2RenderingContext,
  isPoints: boolean,
): { program: WebGLProgram; uniforms?: Uniforms } {
  const head = `#version 300 es\n#define ${isPoints ? 'POINTS\n#define VERTICES 1' : 'VERTICES 6'}`;
  return remember(
    remember(programs, gl, () => new Map<boolean, never>()),
    isPoints,
    () => ({ program: linkProgram(gl, head + VERTEX, head + FRAGMENT) }),
  );
}

/** Writes a position in units as steps east and north, and then the two remainders. */
function writePosition(cells: Int32Array, at: number, x: number, y: number): void {
  const east = Math.floor(x / STEP);
  const north = Math.floor(y / STEP);
  // A place hundreds of worlds away stays far away, rather than overflowing.
  cells[at] = clamp(east, -(2 ** 29), 2 ** 29);
  cells[at + 1] = clamp(north, -(2 ** 29), 2 ** 29);
  cells[at + 2] = x - east * STEP;
  cells[at + 3] = y - north * STEP;
}

/** Two cells for each marker, its position and its style; then two for each stamp. */
export function markerTable(list: MarkerList, atlas: MarkerAtlas, unit: number): Int32Array {
  const { count, positions, colors, stampIndexes, stamps } = list;
  const cells = tableOf(8 * (count + stamps.size));
  const floats = new Float32Array(cells.buffer);
  const arePictures = [...stamps].map(([key, paint], index) => {
    const { box, place } = atlas.stamps.get(key)!;
    floats.set([...box, ...place], 8 * (count + index));
    const isPicture = typeof paint.marker !== 'string' || paint.chart !== undefined;
    return Number(isPicture) + 2 * Number(paint.rotation !== undefined);
  });
  for (let i = 0; i < count; i++) {
    writePosition(cells, 8 * i, positions[2 * i] / unit, positions[2 * i + 1] / unit);
    cells[8 * i + 4] = 2 * (count + stampIndexes[i]);
    cells[8 * i + 5] = colors[2 * i];
    cells[8 * i + 6] = colors[2 * i + 1];
    cells[8 * i + 7] = arePictures[stampIndexes[i]];
  }
  return cells;
}

export function drawMarkers(
  gl: WebGL2RenderingContext,
  { atlas, markers, order = markers, lifts }: MarkerTextures,
  count: number,
  passes: MarkerPass[],
  bearing: number,
  isPoints: boolean,
): void {
  const shared = markerProgram(gl, isPoints);
  const uniforms = (shared.uniforms ??= Object.fromEntries(
    UNIFORMS.map((name) => [name, gl.getUniformLocation(shared.program, name)]),
  ) as Uniforms);
  gl.useProgram(shared.program);
  [atlas, markers, order, lifts ?? markers].forEach((texture, slot) => {
    gl.activeTexture(gl.TEXTURE0 + slot);
    gl.bindTexture(gl.TEXTURE_2D, texture);
  });
  gl.uniform1i(uniforms.markers, 1);
  gl.uniform1i(uniforms.order, 2);
  gl.uniform1i(uniforms.lifts, 3);
  gl.uniform1i(uniforms.isLifted, Number(lifts !== undefined));
  gl.uniform2f(uniforms.north, -Math.sin(bearing * RADIANS), Math.cos(bearing * RADIANS));
  gl.uniform2f(uniforms.size, gl.drawingBufferWidth, gl.drawingBufferHeight);
  for (const { origin, toClip, liftToClip, horizon, eastingRange, ordered } of passes) {
    const drawn = ordered ? ordered.end - ordered.start : count;
    if (!drawn) continue;
    const originCell = new Int32Array(4);
    writePosition(originCell, 0, ...origin);
    gl.uniform4iv(uniforms.origin, originCell);
    gl.uniformMatrix3fv(uniforms.toClip, false, toClip);
    gl.uniformMatrix3fv(uniforms.liftToClip, false, liftToClip);
    gl.uniform4fv(uniforms.horizon, horizon);
    gl.uniform2fv(uniforms.eastingRange, eastingRange);
    gl.uniform1i(uniforms.firstOrdered, ordered ? ordered.end - 1 : -1);
    gl.drawArrays(isPoints ? gl.POINTS : gl.TRIANGLES, 0, isPoints ? drawn : 6 * drawn);
  }
}
