import { readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import esbuild, { minify } from 'rollup-plugin-esbuild';

const WORKER = fileURLToPath(import.meta.resolve('maplibre-gl/dist/maplibre-gl-worker.mjs'));

/** Starts from an empty dist/, and adds the files that are not built from our source. */
const staticFiles = {
  name: 'static-files',
  buildStart() {
    rmSync('dist', { recursive: true, force: true });
  },
  generateBundle() {
    // As .js, because many servers do not know .mjs.
    this.emitFile({ type: 'asset', fileName: 'maplibre-gl-worker.js', source: readFileSync(WORKER, 'utf8').replace(/\/\/# sourceMappingURL=.*/, '') });
    this.emitFile({ type: 'asset', fileName: 'mapml-viewer.js', source: "export * from './mapml.js';\n" });
  },
};

const compile = () => [nodeResolve({ browser: true, extensions: ['.ts', '.mjs', '.js'] }), commonjs(), esbuild({ include: /\.ts$/, target: 'es2022' }), minify({ target: 'es2022', legalComments: 'none' })];

export default [
  {
    input: { mapml: 'elements/mapml.ts' },
    // Lets on-demand chunks import from mapml.js itself, so that a page's first script is one file.
    preserveEntrySignatures: 'allow-extension',
    output: { dir: 'dist', sourcemap: true, chunkFileNames: '[name]-[hash].js' },
    plugins: [staticFiles, ...compile()],
  },
  {
    input: { crs: 'src/crs/index.ts' },
    output: { dir: 'dist', sourcemap: true },
    plugins: compile(),
  },
];
