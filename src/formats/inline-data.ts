/** Reads the data that a layer holds in `script` elements. */
import { baseOf } from '../markup/documents/origin.js';
import { DataFile, type FeatureFile, type FileContext } from './data-file.js';
import { formatsOfType } from './format.js';
import { mergeFiles, readFeatures } from './related-files.js';

/** Takes off the indentation that all the lines share, and any CDATA marks. */
export function dedent(text: string): string {
  const lines = text.replace(/^\s*<!\[CDATA\[([^]*)\]\]>\s*$/, '$1').split('\n');
  let shared: string | undefined;
  // The first line may follow the start tag directly.
  for (const line of lines.slice(1)) {
    if (!line.trim()) continue;
    shared ??= /^[ \t]*/.exec(line)![0];
    while (!line.startsWith(shared)) shared = shared.slice(0, -1);
  }
  const unindented = lines.map((line, index) => (index ? line.slice(shared?.length) : line));
  return unindented.join('\n').replace(/^\s*\n|\n\s*$/g, '');
}

export async function readScripts(scripts: Element[], context: FileContext): Promise<FeatureFile> {
  const files: FeatureFile[] = [];
  for (const script of scripts) {
    const url = baseOf(script);
    const bytes = new TextEncoder().encode(dedent(script.textContent));
    const file = new DataFile(context, { url, name: '', content: { bytes, url, contentType: '' } });
    files.push(await readFeatures(file, formatsOfType(script.getAttribute('type')!)));
  }
  return mergeFiles(files, context.signal);
}
