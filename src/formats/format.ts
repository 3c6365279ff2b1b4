/** Finds the formats that a type, an address or a file could mean. */
import { pageFormats, type Format } from './registry.js';

export type { Format, FormatInput, FormatResult, StyleDocument, TileSet } from './registry.js';

const builtInFormats: Format[] = [];

export function addBuiltInFormat(format: Format): void {
  builtInFormats.unshift(format);
}

/** Later ones first, and a page's before ours. */
export function allFormats(): Format[] {
  return [...pageFormats, ...builtInFormats];
}

export function formatNames(): string[] {
  return allFormats()
    .map(({ name }) => name)
    .reverse();
}

function essence(mediaType: string): string {
  return mediaType.split(';')[0].trim().toLowerCase();
}

/** The formats that a `type` attribute could mean. */
export function formatsOfType(type: string): Format[] {
  const name = essence(type);
  return allFormats().filter(
    (format) =>
      format.name.toLowerCase() === name ||
      format.mediaTypes?.includes(name) ||
      format.extensions?.includes(name),
  );
}

export function formatOfUrl(url: string): Format | undefined {
  return allFormats().find((format) => format.matchesUrl?.(url));
}

/** Goes by the Content-Type, then the extension, then the content; but servers mislabel, so a label that the content contradicts comes last. */
export function detectFormat(
  contentType: string,
  fileName: string,
  start: string,
  among: Format[],
): Format | undefined {
  const extension = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase() ?? '';
  const labelled = [
    ...among.filter(({ mediaTypes }) => mediaTypes?.includes(essence(contentType))),
    ...among.filter(({ extensions }) => extensions?.includes(extension)),
  ];
  return (
    labelled.find((format) => format.sniff?.(start) ?? true) ??
    among.find((format) => format.sniff?.(start)) ??
    labelled.at(-1)
  );
}
