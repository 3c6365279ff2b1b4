/** Opens the data that a layer holds itself. Loaded on demand. */
import { EXTRAS } from '../formats/data-file.js';
import type { FeatureData } from '../formats/feature-data.js';
import { toFeatureData } from '../formats/to-feature-data.js';
import { formatsOfType } from '../formats/format.js';
import { readScripts } from '../formats/inline-data.js';
import { fileContext, type Surroundings } from './layer-source.js';

/** Undefined if none of the scripts is in a format that we know. */
export async function openScripts(
  layer: Element,
  scripts: Element[],
  map: Surroundings,
  signal: AbortSignal,
): Promise<{ data: FeatureData; elements: Element[] } | undefined> {
  const known = scripts.filter((script) => formatsOfType(script.getAttribute('type')!).length);
  if (!known.length) return undefined;
  const file = await readScripts(known, fileContext(layer, map, signal));
  return {
    data: await toFeatureData(file, layer.getAttribute('crs'), signal),
    elements: file[EXTRAS]?.elements ?? [],
  };
}
