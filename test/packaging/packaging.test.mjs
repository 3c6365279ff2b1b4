/** The package as others install and bundle it, in a folder outside the checkout. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { after, test } from 'node:test';
import { layer, place, style } from '../browser/support/markup.js';
import { isRed, pageWith, picture, rendered, useBrowser } from '../support/pages.mjs';
import { ROOT, serve } from '../support/static-server.mjs';

const folder = mkdtempSync(`${tmpdir()}/mapml-packaging-`);
const server = await serve(folder);
after(() => {
  server.close();
  rmSync(folder, { recursive: true });
});
const open = useBrowser();
const TOOLS = `${ROOT}test/packaging/node_modules`;
const run = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, encoding: 'utf8', stdio: 'pipe' });

function install(name, source) {
  const project = `${folder}/${name}`;
  mkdirSync(project);
  writeFileSync(`${project}/package.json`, '{"private":true,"type":"module"}');
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', source);
  return project;
}

/** The build is packed as it stands, since the tests' other files may be using it. */
const tarball = run(
  ROOT,
  'npm',
  'pack',
  '--ignore-scripts',
  '--silent',
  '--pack-destination',
  folder,
)
  .trim()
  .split('\n')
  .at(-1);
const packed = install('packed', `${folder}/${tarball}`);

/** In squares of 20 degrees at zoom 1, which are about 28.5 pixels a side. It also checks that the engine and its worker drew them. */
async function redSquares(page) {
  await rendered(page);
  assert.ok(await page.$eval('map-viewer', (viewer) => viewer.engine.loaded()));
  assert.deepEqual(page.messages, []);
  return Math.round((await picture(page)).count(isRed) / 800);
}

async function expectPlainPage(name, context) {
  const map = `<map-viewer zoom="1">${layer(style('path { fill: red; fill-opacity: 1; stroke: none }') + place('polygon', '0 -10 20 -10 20 10 0 10'))}</map-viewer>`;
  writeFileSync(
    `${folder}/${name}/plain.html`,
    pageWith(map, 'node_modules/mapml-gl/dist/mapml.js'),
  );
  assert.equal(await redSquares(await open(`${server.origin}/${name}/plain.html`, context)), 1);
}

test('installed from npm pack', (context) => expectPlainPage('packed', context));

test('installed from a git URL, which builds it', (context) => {
  install('cloned', `git+file://${ROOT}`);
  return expectPlainPage('cloned', context);
});

test('its exports, types and editor data', () => {
  const script =
    "import 'mapml-gl'; import { convert } from 'mapml-gl/crs'; console.log(convert([180, 0], 'gcrs', 'tcrs', { projection: 'WGS84' }).join())";
  assert.equal(run(packed, 'node', '--input-type=module', '-e', script).trim(), '512,128');
  writeFileSync(
    `${packed}/check.ts`,
    `import { geojson2mapml } from 'mapml-gl';
    const viewer = document.createElement('map-viewer');
    viewer.addEventListener('maplocationfound', ({ detail }) => viewer.zoomTo(detail.latlng.lat, detail.latlng.lng));
    viewer.append(geojson2mapml('{}', { caption: ({ id }) => String(id) }));
    // @ts-expect-error A level is a number.
    viewer.zoom = 'far';
    // @ts-expect-error The event has no such member.
    document.querySelector('map-link')!.addEventListener('tileloadstart', ({ detail }) => detail.column);`,
  );
  run(
    packed,
    'node',
    `${ROOT}node_modules/typescript/bin/tsc`,
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    'check.ts',
  );
  const read = (name) => readFileSync(`${packed}/node_modules/mapml-gl/dist/${name}`, 'utf8');
  assert.ok(
    JSON.parse(read('custom-elements.json'))
      .modules[0].declarations.find(({ tagName }) => tagName === 'map-layer')
      .attributes.some(({ name }) => name === 'src'),
  );
  assert.ok(JSON.parse(read('html-data.json')).tags.some(({ name }) => name === 'map-coordinates'));
  assert.match(read('THIRD-PARTY-NOTICES.txt'), /maplibre-gl[^]*Redistribution and use/);
});

for (const name of ['react', 'react-dom', 'vue'])
  symlinkSync(`${TOOLS}/${name}`, `${packed}/node_modules/${name}`);
cpSync(`${ROOT}test/packaging/apps`, `${packed}/src`, { recursive: true });

const BUNDLERS = {
  'React, built by Vite'() {
    writeFileSync(`${packed}/index.html`, pageWith('<main></main>', '/src/react.js'));
    run(packed, 'node', `${TOOLS}/vite/bin/vite.js`, 'build', '--base', './');
    return 'dist/index.html';
  },
  'Vue, built by webpack'() {
    run(
      packed,
      'node',
      `${TOOLS}/webpack-cli/bin/cli.js`,
      '--mode',
      'production',
      '--entry',
      './src/vue.js',
      '--output-path',
      'out',
    );
    writeFileSync(
      `${packed}/out/index.html`,
      '<!doctype html><main></main><script src="main.js"></script>',
    );
    return 'out/index.html';
  },
};

for (const [name, build] of Object.entries(BUNDLERS)) {
  test(`${name}, binds zoom, checked, data and a keyed list, and hears events`, async (context) => {
    const page = await open(`${server.origin}/packed/${build()}`, context);
    const counts = [await redSquares(page)];
    for (const changes of [
      { names: ['east', 'west'] },
      { zoom: 2 },
      { names: ['east'] },
      { hasData: true },
      { checked: false },
    ]) {
      await page.evaluate(
        (value) => (
          window.update(value),
          new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve)))
        ),
        changes,
      );
      counts.push(await redSquares(page));
    }
    assert.deepEqual([counts, await page.title()], [[1, 2, 8, 4, 8, 0], 'Zoom 2']);
  });
}
