/** A Shapefile, with the files that lie beside it in an archive or on a server. */
import type { DataFile, FeatureFile } from '../data-file.js';
import { archivedFile, linkedFile } from '../related-files.js';
import { readLayers } from './layers.js';
import type { ShapefileRequest } from './workers/shapefile-worker.js';

async function companion(
  file: DataFile,
  extension: string,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const { name, archive } = file.origin;
  const ending = name.endsWith('.SHP') ? extension.toUpperCase() : extension;
  const href = name.replace(/^.*\//, '').replace(/\.shp$/i, '') + ending;
  try {
    const query = new URL(file.url).search;
    return await (archive ? archivedFile(file, href) : linkedFile(file, href + query))?.bytes();
  } catch {
    return undefined;
  }
}

export async function read(file: DataFile): Promise<FeatureFile> {
  const [bytes, table, prj, cpg] = await Promise.all([
    file.bytes(),
    ...['.dbf', '.prj', '.cpg'].map((extension) => companion(file, extension)),
  ]);
  if (!table)
    file.warn(
      'its Shapefile has no .dbf, so its features have no properties; zip the .shp, .dbf and .prj together',
    );
  const decoder = new TextDecoder();
  const request: ShapefileRequest = {
    bytes,
    table,
    encoding:
      /charset=["']?([\w-]+)/i.exec(file.layer.getAttribute('type') ?? '')?.[1] ??
      decoder.decode(cpg).trim(),
    crs: decoder.decode(prj).trim() || undefined,
  };
  const collection = await readLayers(
    new URL('./shapefile-worker.js', import.meta.url),
    request,
    file,
  );
  return { ...collection, name: file.origin.name.replace(/^.*\/|\.shp$/gi, '') };
}
