import { readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import license from 'rollup-plugin-license';
import esbuild, { minify } from 'rollup-plugin-esbuild';

const WORKER = fileURLToPath(import.meta.resolve('maplibre-gl/dist/maplibre-gl-worker.mjs'));

/** Starts from an empty dist/, and adds the files that are not built from our source. */
const staticFiles = {
  name: 'static-files',
  buildStart() {
    // A watching build leaves the types and the reference, which it does not write, where they are.
    if (!this.meta.watchMode) rmSync('dist', { recursive: true, force: true });
  },
  generateBundle() {
    // As .js, because many servers do not know .mjs.
    this.emitFile({
      type: 'asset',
      fileName: 'maplibre-gl-worker.js',
      source: readFileSync(WORKER, 'utf8').replace(/\/\/# sourceMappingURL=.*/, ''),
    });
    this.emitFile({
      type: 'asset',
      fileName: 'mapml-viewer.js',
      source: "export * from './mapml.js';\n",
    });
  },
};

/** A library's chunk is named for the library, not for its index file. */
function chunkName({ name, facadeModuleId, moduleIds }) {
  const library = /node_modules\/@?([\w-]+)/.exec(facadeModuleId ?? moduleIds.at(-1))?.[1];
  return `${moduleIds.some((id) => id.endsWith('register.ts')) ? 'core' : (library ?? name)}-[hash].js`;
}

/** proj4 brings military grid references with it. Nothing of ours reaches them, so they are left out. */
const withoutMgrs = {
  name: 'without-mgrs',
  resolveId: (id) => (id === 'mgrs' ? '\0mgrs' : null),
  load: (id) => (id === '\0mgrs' ? 'export default {}; export let forward, toPoint;' : null),
};

const compile = () => [
  withoutMgrs,
  nodeResolve({ browser: true, extensions: ['.ts', '.mjs', '.js'] }),
  commonjs(),
  esbuild({ include: /\.ts$/, target: 'es2022' }),
  minify({ target: 'es2022', legalComments: 'none' }),
];

export default [
  {
    input: { mapml: 'elements/mapml.ts' },
    // mapml.js only passes on the core's exports. If chunks imported it, a page that
    // loads "mapml.js?v=2" would get a second copy of the core, with state of its own.
    preserveEntrySignatures: 'strict',
    output: {
      dir: 'dist',
      sourcemap: true,
      chunkFileNames: chunkName,
      experimentalMinChunkSize: 600,
    },
    plugins: [
      staticFiles,
      ...compile(),
      license({ thirdParty: { output: 'dist/THIRD-PARTY-NOTICES.txt' } }),
    ],
  },
  {
    input: { crs: 'src/crs/index.ts' },
    output: { dir: 'dist', sourcemap: true },
    plugins: compile(),
  },
];
