import type { CustomLayerInterface } from 'maplibre-gl';
import type { WarpedTiles } from '../../../scene/scene.js';
import { remember } from '../../../support/lists.js';
import { uniqueId, type Drawing, type DrawingContext } from '../drawing.js';
import { linkProgram, uploadTexture } from '../gl.js';
import type { LayerSpec } from '../layer-stack.js';

const VERTEX = `#version 300 es
  layout(location = 0) in vec4 vertex;
  uniform mat3 toScreen;
  uniform vec2 size;
  out vec2 place;
  void main() {
    place = vertex.zw;
    vec3 screen = toScreen * vec3(vertex.xy, 1);
    gl_Position = vec4((2.0 * screen.xy / size - screen.z) * vec2(1, -1), 0, screen.z);
  }`;

const FRAGMENT = `#version 300 es
  precision highp float;
  uniform sampler2D picture;
  in vec2 place;
  out vec4 color;
  void main() {
    color = texture(picture, place);
    // A cell on a tile's edge is drawn once for each tile, and each keeps its own part.
    if (any(lessThan(place, vec2(0))) || any(greaterThanEqual(place, vec2(1)))) discard;
  }`;

/** Tiles of another projection, as textures on a mesh. */
export class WarpDrawing implements Drawing<WarpedTiles> {
  #context: DrawingContext;
  #item!: WarpedTiles;
  #program!: WebGLProgram;
  #textures = new Map<TexImageSource, WebGLTexture>();
  #buffers = new Map<Float32Array, WebGLBuffer>();
  #layer: CustomLayerInterface = {
    id: uniqueId(),
    type: 'custom',
    onAdd: (_, gl) => void (this.#program = linkProgram(gl, VERTEX, FRAGMENT)),
    render: (gl) => this.#render(gl),
    onRemove: (_, gl) => {
      gl.deleteProgram(this.#program);
      this.#forget(gl, []);
    },
  };

  constructor(context: DrawingContext) {
    this.#context = context;
  }

  update(item: WarpedTiles): LayerSpec[] {
    this.#item = item;
    return [this.#layer];
  }

  dispose(): void {}

  #forget(gl: WebGL2RenderingContext, kept: WarpedTiles['tiles']): void {
    for (const [image, texture] of this.#textures)
      if (!kept.some((tile) => tile.image === image) && this.#textures.delete(image))
        gl.deleteTexture(texture);
    for (const [mesh, buffer] of this.#buffers)
      if (!kept.some((tile) => tile.mesh === mesh) && this.#buffers.delete(mesh))
        gl.deleteBuffer(buffer);
  }

  #render(gl: WebGL2RenderingContext): void {
    const { camera } = this.#context.view;
    const { topLeft, step, tiles } = this.#item;
    this.#forget(gl, tiles);
    gl.useProgram(this.#program);
    // The offset is worked out here in double precision, so that the shader only sees pixels.
    const toScreen = camera.homographyFrom(topLeft, step);
    gl.uniformMatrix3fv(gl.getUniformLocation(this.#program, 'toScreen'), true, toScreen);
    gl.uniform2f(gl.getUniformLocation(this.#program, 'size'), camera.widthPx, camera.heightPx);
    gl.activeTexture(gl.TEXTURE0);
    gl.enableVertexAttribArray(0);
    for (const { image, mesh } of tiles) {
      gl.bindTexture(
        gl.TEXTURE_2D,
        remember(this.#textures, image, () => uploadTexture(gl, image, true)),
      );
      gl.bindBuffer(
        gl.ARRAY_BUFFER,
        remember(this.#buffers, mesh, () => uploadVertices(gl, mesh)),
      );
      gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 0, 0);
      gl.drawArrays(gl.TRIANGLES, 0, mesh.length / 4);
    }
  }
}

function uploadVertices(gl: WebGL2RenderingContext, vertices: Float32Array): WebGLBuffer {
  const buffer = gl.createBuffer();
  gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
  gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.STATIC_DRAW);
  return buffer;
}
