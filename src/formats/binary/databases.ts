/** GeoPackage and GeoParquet. */
import type { DataFile, FeatureFile } from '../data-file.js';
import { readLayers } from './layers.js';

export async function read(file: DataFile, format: string): Promise<FeatureFile> {
  const script =
    format === 'geopackage'
      ? new URL('./geopackage-worker.js', import.meta.url)
      : new URL('./geoparquet-worker.js', import.meta.url);
  const collection = await readLayers(script, { bytes: await file.bytes() }, file);
  // Parquet with no geometry column gives plain rows, which may have latitudes and longitudes.
  const [first] = collection.features;
  if (!first || first.type === 'Feature') return collection;
  return (await import('../json/rows.js')).readRecords(collection.features, file);
}
