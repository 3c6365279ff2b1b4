import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Which folders of src/ each may import, besides `support`. See docs/architecture.md. */
const MAY_IMPORT = {
  support: [],
  crs: [],
  locale: [],
  view: ['crs'],
  scene: ['crs'],
  markup: ['crs', 'scene'],
  formats: ['crs', 'scene', 'markup'],
  sources: ['crs', 'scene', 'markup', 'formats', 'view', 'locale'],
  style: ['scene', 'markup', 'sources'],
  render: ['crs', 'scene', 'view'],
  layers: ['crs', 'scene', 'markup', 'formats', 'view', 'locale', 'sources', 'style'],
  ui: ['crs', 'scene', 'markup', 'formats', 'view', 'locale', 'sources', 'style', 'layers'],
  viewer: [
    'crs',
    'scene',
    'markup',
    'view',
    'locale',
    'sources',
    'style',
    'layers',
    'render',
    'ui',
  ],
};

/** The one place that may import each library. */
const LIBRARY_HOMES = {
  'maplibre-gl': 'src/render/engine',
  lit: 'src/ui',
  proj4: 'src/crs',
  dompurify: 'src/markup',
};

const libraryRule = (home) => ({
  '@typescript-eslint/no-restricted-imports': [
    'error',
    {
      patterns: Object.entries(LIBRARY_HOMES)
        .filter(([, folder]) => folder !== home)
        .map(([name, folder]) => ({
          regex: `^${name}(/|$)`,
          allowTypeImports: true,
          message: `Only ${folder} may use it.`,
        })),
    },
  ],
});

export default typescript.config(
  { ignores: ['dist', 'demo/generated', 'test/output', '**/node_modules'] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'prefer-const': 'error',
      'no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: {
        ...globals.browser,
        ...globals.mocha,
        M: 'readonly',
        MapML: 'readonly',
        axe: 'readonly',
        protomapsL: 'readonly',
      },
    },
  },
  // Node scripts hold functions that run in the browser.
  { files: ['**/*.mjs'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked, importX.flatConfigs.typescript],
    languageOptions: { parserOptions: { projectService: true } },
    settings: { 'import-x/resolver-next': [createTypeScriptImportResolver()] },
    rules: {
      ...libraryRule(),
      '@typescript-eslint/no-unused-vars': 'off',
      // As properties, callbacks are checked for their parameters and may be destructured.
      '@typescript-eslint/method-signature-style': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': [
        'error',
        {
          zones: [
            { target: 'src', from: 'elements' },
            ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
              target: `src/${folder}`,
              from: 'src',
              except: [...new Set([folder, 'support', ...allowed])].map((name) => `./${name}`),
            })),
          ],
        },
      ],
    },
  },
  ...Object.values(LIBRARY_HOMES).map((home) => ({
    files: [`${home}/**/*.ts`],
    rules: libraryRule(home),
  })),
);
