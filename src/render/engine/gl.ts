/** The little WebGL that our custom layers have in common. */

/** The browser links in the background, and waits for that only when the program is first used. */
export function linkProgram(
  gl: WebGL2RenderingContext,
  vertex: string,
  fragment: string,
): WebGLProgram {
  const program = gl.createProgram();
  for (const [kind, source] of [
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, fragment],
  ] as const) {
    const shader = gl.createShader(kind)!;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
  }
  gl.linkProgram(program);
  return program;
}

export function uploadTexture(
  gl: WebGL2RenderingContext,
  image: TexImageSource,
  isMipmapped: boolean,
): WebGLTexture {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, image);
  if (isMipmapped) gl.generateMipmap(gl.TEXTURE_2D);
  gl.texParameteri(
    gl.TEXTURE_2D,
    gl.TEXTURE_MIN_FILTER,
    isMipmapped ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR,
  );
  for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T])
    gl.texParameteri(gl.TEXTURE_2D, axis, gl.CLAMP_TO_EDGE);
  return texture;
}

/** The width of a table, in cells of four integers. */
export const TABLE_COLUMNS = 1024;

/** Room for so many integers, rounded up to whole rows of a table. */
export function tableOf(length: number, content: number[] = []): Int32Array {
  const rowLength = 4 * TABLE_COLUMNS;
  const table = new Int32Array(rowLength * Math.max(1, Math.ceil(length / rowLength)));
  table.set(content);
  return table;
}

/** A texture for a shader to look numbers up in. */
export function uploadTable(gl: WebGL2RenderingContext, table: Int32Array): WebGLTexture {
  const texture = gl.createTexture();
  const rows = table.length / 4 / TABLE_COLUMNS;
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false);
  gl.texImage2D(
    gl.TEXTURE_2D,
    0,
    gl.RGBA32I,
    TABLE_COLUMNS,
    rows,
    0,
    gl.RGBA_INTEGER,
    gl.INT,
    table,
  );
  for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
    gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
  return texture;
}
