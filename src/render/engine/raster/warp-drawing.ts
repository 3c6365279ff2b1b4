import type { CustomLayerInterface } from 'maplibre-gl';
import type { WarpedTiles } from '../../../scene/scene.js';
import { remember } from '../../../support/lists.js';
import { uniqueId, type Drawing, type DrawingContext } from '../drawing.js';
import { linkProgram, uploadTexture } from '../gl.js';
import type { LayerSpec } from '../layer-stack.js';

const VERTEX = `#version 300 es
  layout(location = 0) in vec4 vertex;
  uniform vec4 toClip;
  out vec2 place;
  void main() {
    place = vertex.zw;
    gl_Position = vec4(vertex.xy * toClip.xy + toClip.zw, 0, 1);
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
  #textures = new Map<HTMLImageElement, WebGLTexture>();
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
    const { bounds } = this.#context.view;
    const { camera, tiles } = this.#item;
    // The offset is worked out here in double precision, so that the shader only sees pixels.
    const [across, down] = [2 / (bounds[2] - bounds[0]), 2 / (bounds[3] - bounds[1])];
    this.#forget(gl, tiles);
    gl.useProgram(this.#program);
    gl.uniform4f(
      gl.getUniformLocation(this.#program, 'toClip'),
      camera.resolution * across,
      -camera.resolution * down,
      (camera.bounds[0] - bounds[0]) * across - 1,
      (camera.bounds[3] - bounds[3]) * down + 1,
    );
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
