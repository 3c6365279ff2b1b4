/** The plugin's zip in Debian's WordPress, with MariaDB on a socket and PHP's own server on loopback. */
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { dirname } from 'node:path';
import { after, test } from 'node:test';
import { unzipSync } from 'fflate';
import { isRed, picture, rendered, useBrowser } from '../support/pages.mjs';
import { ROOT, serve } from '../support/static-server.mjs';

assert.ok(
  existsSync('/usr/share/wordpress'),
  'These tests need WordPress: apt-get install wordpress mariadb-server php-cli php-mysql',
);

const folder = mkdtempSync(`${tmpdir()}/mapml-wordpress-`);
const site = `${folder}/site`;
const children = [];
after(async () => {
  await Promise.all(
    children.map((child) => new Promise((resolve) => child.once('exit', resolve).kill('SIGKILL'))),
  );
  rmSync(folder, { recursive: true, force: true });
});

/** Starts a server, and waits for it to say that it is ready. */
function start(program, words, ready) {
  const child = spawn(program, words, { stdio: ['ignore', 'ignore', 'pipe'] });
  children.push(child);
  let said = '';
  return new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => ready.test((said += text)) && resolve());
    child.once('exit', () => reject(new Error(said)));
  });
}

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Runs PHP inside WordPress, with `$input`, and returns what it echoes. */
function wordpress(code, input = null, prelude = '') {
  const script = `<?php $input = json_decode(file_get_contents('php://stdin'), true); ${prelude} require '${site}/wp-load.php'; require_once ABSPATH . 'wp-admin/includes/admin.php'; ${code}`;
  write(`${folder}/step.php`, script);
  return execFileSync('php', [`${folder}/step.php`], {
    input: JSON.stringify(input),
    encoding: 'utf8',
  });
}

const database = ['--no-defaults', `--datadir=${folder}/data`, `--user=${userInfo().username}`];
execFileSync('mariadb-install-db', [...database, '--skip-test-db'], { stdio: 'ignore' });
await start(
  '/usr/sbin/mariadbd',
  [...database, `--socket=${folder}/socket`, '--skip-networking', '--skip-grant-tables'],
  /ready for connections/,
);
execFileSync('mariadb', [
  '--no-defaults',
  `--socket=${folder}/socket`,
  '-e',
  'create database site',
]);

const { origin, close } = await serve();
close();
execFileSync('sh', [
  '-c',
  `cp -rL /usr/share/wordpress ${site} 2>/dev/null; rm -rf ${site}/wp-content ${site}/wp-config.php`,
]);
const constants = {
  DB_NAME: 'site',
  DB_USER: 'root',
  DB_PASSWORD: '',
  DB_HOST: `localhost:${folder}/socket`,
  WP_HOME: origin,
  WP_SITEURL: origin,
  WP_DEFAULT_THEME: 'plain',
  WP_HTTP_BLOCK_EXTERNAL: true,
  DISABLE_WP_CRON: true,
};
write(
  `${site}/wp-config.php`,
  `<?php ${Object.entries(constants)
    .map(([name, value]) => `define('${name}', ${JSON.stringify(value)});`)
    .join('')} $table_prefix = 'wp_'; require_once ABSPATH . 'wp-settings.php';`,
);
write(`${site}/wp-content/themes/plain/style.css`, '/* Theme Name: Plain */');
write(
  `${site}/wp-content/themes/plain/index.php`,
  '<!doctype html><link rel="icon" href="data:,"><?php wp_head(); echo "<body>"; while (have_posts()) { the_post(); the_content(); } wp_footer();',
);
for (const [path, bytes] of Object.entries(
  unzipSync(readFileSync(`${ROOT}dist/mapml-gl-wordpress.zip`)),
))
  if (!path.endsWith('/')) write(`${site}/wp-content/plugins/${path}`, bytes);
cpSync(`${ROOT}demo/data/cities.csv`, `${site}/cities.csv`);
wordpress(
  `require_once ABSPATH . 'wp-admin/includes/upgrade.php'; wp_install('Test', 'admin', 'admin@example.invalid', false, '', 'secret');`,
  null,
  "define('WP_INSTALLING', true); function wp_new_blog_notification() {}",
);
wordpress(
  `activate_plugin('mapml-gl/mapml-gl.php'); wp_insert_user(['user_login' => 'author', 'user_pass' => 'secret', 'role' => 'author']);`,
);
await start('php', ['-S', origin.slice('http://'.length), '-t', site], /started/);

const open = useBrowser();
const AS_AUTHOR = "wp_set_current_user(get_user_by('login', 'author')->ID);";
const publish = (content) =>
  wordpress(
    `${AS_AUTHOR} echo get_permalink(wp_insert_post(wp_slash(['post_title' => 'Map', 'post_status' => 'publish', 'post_content' => $input])));`,
    content,
  );
const isPinBlue = (...color) => color.join() === '51,136,255';

test('an author’s hand-written map survives, blank lines, quotes, variables and all', async (context) => {
  const page = await open(
    publish(`Before "it".

<map-viewer zoom="2" controls>
  <map-layer label="Mine" checked>
    <map-style>
      g > [data-kind="a"] { --tone: red;

        fill: var(--tone); fill-opacity: 1 }
    </map-style>

    <map-feature data-kind="a"><map-properties><h2>Name</h2></map-properties><map-geometry><map-polygon>
      <map-coordinates>-20 -20 20 -20

        20 20 -20 20</map-coordinates>
    </map-polygon></map-geometry></map-feature>
  </map-layer>
</map-viewer>

After.`),
    context,
  );
  await rendered(page);
  assert.ok((await picture(page)).count(isRed) > 12_000);
  assert.deepEqual(
    [
      await page.$$eval('body > p', (paragraphs) =>
        paragraphs.map(({ textContent }) => textContent),
      ),
      page.messages,
    ],
    [['Before “it”.', 'After.'], []],
  );
});

test('an author cannot run script through a map', async (context) => {
  write(`${site}/module.js`, 'window.ran = true;');
  const vector =
    '<map-extent units="OSMTILE" checked><map-link rel="tile" type="application/vnd.mapbox-vector-tile" tref="/x"></map-link></map-extent>';
  const module =
    '<map-link rel="stylesheet" type="application/pmtiles+stylesheet" href="/module.js"></map-link>';
  write(
    `${site}/remote.mapml`,
    `<mapml->${module}${vector.replace('tref="/x"', 'tref="/{z}/{x}"').replace('<map-link', '<map-input name="z" type="zoom"/><map-input name="x" type="location" axis="row"/><map-link')}</mapml->`,
  );
  const url =
    publish(`<map-viewer onmoveend="ran=true" onload="ran=true"><map-layer src="/remote.mapml" checked></map-layer><map-layer checked>${module}<map-feature onclick="ran=true">
    <map-properties><img src="/none" onerror="ran=true"><script>ran=true</script></map-properties><map-geometry><map-a href="javascript:ran=true"></map-a></map-geometry></map-feature></map-layer></map-viewer>
    [mapml src="javascript:ran=true" label='"><script>ran=true</script>']`);
  const page = await open(url, context);
  await rendered(page);
  assert.equal(await page.evaluate(() => window.ran), undefined);
  assert.doesNotMatch(
    await (await fetch(url)).text(),
    /\son\w+="ran|javascript:ran|<script>ran|pmtiles\+stylesheet/,
  );
  assert.ok(
    page.messages.some((message) => /was not run.*"restricted"/.test(message)),
    page.messages.join('\n'),
  );
});

test('the shortcode shows a data URL, and a file from the media library', async (context) => {
  write(`${folder}/spot.geojson`, JSON.stringify({ type: 'Point', coordinates: [5, 50] }));
  const id = wordpress(
    `${AS_AUTHOR} echo media_handle_sideload(['name' => 'spot.geojson', 'tmp_name' => $input]);`,
    `${folder}/spot.geojson`,
  );
  const page = await open(
    publish(
      `[mapml src="${origin}/cities.csv" height="300"]\n\n[mapml id="${id}" label="Spot" height="300"]`,
    ),
    context,
  );
  await rendered(page);
  const layers = await page.$$eval('map-layer', (elements) =>
    elements.map((element) => [element.label, element.mapml2geojson().features.length]),
  );
  assert.deepEqual(
    [layers, page.messages],
    [
      [
        ['Map data', 11],
        ['Spot', 1],
      ],
      [],
    ],
  );
  for (const viewer of await page.$$('map-viewer'))
    assert.ok((await picture(viewer)).count(isPinBlue) > 500);
});

test('a post with no map does not load the script', async () => {
  const html = await (await fetch(publish('Only words.'))).text();
  assert.match(html, /Only words/);
  assert.doesNotMatch(html, /mapml/);
});
