/** The three ways in which a map leaves the maker. */
import { escaped } from './editor.js';
import { borrowed, dropped } from './files.js';
import { dataUrlOf } from './links.js';

const DIST = new URL('../dist/', document.baseURI).href;

/** A part of the viewer that this map has not needed comes along only if it is smaller than this. */
const SPARE_PART_CHARACTERS = 60_000;

/** A link holds a dropped file up to this size. */
const MAX_SHARED_BYTES = 500_000;

const resolved = (url: string): string =>
  new URL(url, document.baseURI).href.replaceAll('%7B', '{').replaceAll('%7D', '}');

/** Changes each relative address in some markup. */
function withAddresses(
  markup: string,
  change: (written: string, absolute: string) => string,
): string {
  return markup.replace(
    /(\s(?:src|tref|href)=)"((?![a-z][\w+.-]*:|#)[^"]+)"/gi,
    (_, name: string, url: string) => `${name}"${change(url, resolved(url))}"`,
  );
}

/** The dropped files that the markup names. */
export function filesIn(markup: string): File[] {
  const files = new Set<File | undefined>();
  withAddresses(
    markup,
    (written, absolute) => (files.add(dropped.get(absolute.split('#')[0])?.file), written),
  );
  return [...files].filter((file) => file !== undefined);
}

/** A dropped file keeps its name, to be put beside the page. */
export function embedCode(markup: string): string {
  return [
    `<script type="module" src="${DIST}mapml.js"></script>`,
    '<style>map-viewer { display: block; height: 480px }</style>',
    withAddresses(markup, (written, absolute) =>
      dropped.has(absolute.split('#')[0]) ? written : absolute,
    ),
  ].join('\n');
}

/** @throws If a dropped file is too large to go in a link. */
export async function withFilesInside(markup: string): Promise<string> {
  const [file] = filesIn(markup);
  if (!file) return markup;
  if (file.size > MAX_SHARED_BYTES)
    throw new Error(
      `${file.name} is too large for a link. Download the page, or put the file online and open its address.`,
    );
  const url = await dataUrlOf(file);
  return withAddresses(markup, (written, absolute) =>
    dropped.has(absolute.split('#')[0]) ? url + new URL(absolute).hash : written,
  );
}

const scriptUrl = (code: string): Promise<string> =>
  dataUrlOf(new Blob([code], { type: 'text/javascript' }));

/** The viewer's modules as data URLs, by their real addresses. A page that is opened from a disk can import no others. */
async function packedViewer(): Promise<Record<string, string>> {
  const loaded = new Set(performance.getEntriesByType('resource').map(({ name }) => name));
  const textOf = async (name: string): Promise<string> =>
    (await (await fetch(DIST + name)).text()).replace(/\/\/# sourceMappingURL=.*/, '');
  const imports: Record<string, string> = {};
  const names = new Set(['mapml.js']);
  for (const name of names) {
    let code = await textOf(name);
    if (!loaded.has(DIST + name) && code.length > SPARE_PART_CHARACTERS) continue;
    for (const [whole, worker] of code.matchAll(
      /new URL\("\.\/([\w-]+\.js)",import\.meta\.url\)/g,
    )) {
      const isEngine = worker.startsWith('maplibre');
      // A data URL cannot be longer than 2 MB, which a reader's may be.
      const url = isEngine
        ? JSON.stringify(await scriptUrl(await textOf(worker)))
        : loaded.has(DIST + worker)
          ? `URL.createObjectURL(new Blob([${JSON.stringify(await textOf(worker))}]))`
          : JSON.stringify(DIST + worker);
      code = code.replace(whole, () => `new URL(${url})`);
    }
    code = code.replace(
      /((?:from|import)\s*\(?)"\.\/([\w.-]+\.js)"/g,
      (_, lead: string, other: string) => (names.add(other), `${lead}"${DIST}${other}"`),
    );
    imports[DIST + name] = await scriptUrl(code);
  }
  return imports;
}

/** One file that holds the map, its data and the viewer, and so needs no server. */
export async function wholePage(markup: string, title: string): Promise<Blob> {
  const files: Record<string, string> = {};
  for (const [address, { file }] of dropped)
    if (filesIn(markup).includes(file)) files[address] = await dataUrlOf(file);
  for (const address of borrowed) {
    const response = await fetch(address);
    if (response.ok) files[address] = await dataUrlOf(await response.blob());
  }
  const json = (value: unknown): string => JSON.stringify(value).replaceAll('<', '\\u003c');
  const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<base href="${escaped(new URL('.', document.baseURI).href)}">
<link rel="icon" href="data:,">
<style>body { margin: 0 } map-viewer, mapml-viewer { display: block; width: 100%; height: 100dvh; border: 0 } :not(:defined) { visibility: hidden }</style>

${markup}
<!-- The map's files, and then the viewer. -->
<script>
const files = ${json(files)};
document.querySelector('map-viewer, mapml-viewer').transformRequest = ({ url }) => ({ url: files[url.split('#')[0]] });
</script>
<script type="importmap">${json({ imports: await packedViewer() })}</script>
<script type="module">import '${DIST}mapml.js';</script>
`;
  return new Blob([page], { type: 'text/html' });
}
