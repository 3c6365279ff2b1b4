/** MapLibre's page-wide settings. */
import { addProtocol, setTrustedTypesPolicy, setWorkerUrl } from 'maplibre-gl';
import type { TileLoader } from '../../scene/scene.js';
import { vouchForWorker } from '../../support/trusted-types.js';

// Bundlers recognise this exact form, and copy the file into their own output.
const WORKER_URL = new URL('./maplibre-gl-worker.js', import.meta.url).href;
setWorkerUrl(WORKER_URL);

setTrustedTypesPolicy({
  createHTML: (html) => html,
  // From another origin, the engine starts its worker through a blob or data URL of its own making.
  createScriptURL: (url) => (url === WORKER_URL || /^(blob|data):/.test(url) ? vouchForWorker(url) : url),
});

const loaders = new Map<number, TileLoader>();
let nextLoader = 0;

addProtocol('mapml', async ({ url }, { signal }) => {
  const [id, zoom, column, row] = url.slice('mapml://'.length).split('/').map(Number);
  return { data: (await loaders.get(id)?.(zoom, column, row, signal)) ?? new ArrayBuffer(0) };
});

/** A tile URL template that the engine can use to call `loader`, until it is released. */
export function exposeLoader(loader: TileLoader): { template: string; release(): void } {
  const id = nextLoader++;
  loaders.set(id, loader);
  return { template: `mapml://${id}/{z}/{x}/{y}`, release: () => loaders.delete(id) };
}
