/** Drawing, mouse and keyboard in WebKitGTK, through its own WebDriver. It needs a display, so this runs under xvfb-run. */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { after, test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { PNG } from 'pngjs';
import { AT_ZOOM_2, box, layer, named, point, solid, style } from '../browser/support/markup.js';
import { onPath } from '../support/browser.mjs';
import { inlinePages, inlineUrl, isRed, pageWith, pixelsOf } from '../support/pages.mjs';
import { ROOT, serve } from '../support/static-server.mjs';

assert.ok(
  onPath(['WebKitWebDriver']),
  'These tests need WebKit: apt-get install webkit2gtk-driver libgles2 libgl1-mesa-dri libegl1 xvfb xauth',
);

const [server, spare] = [await serve(ROOT, inlinePages), await serve()];
spare.close();
const driver = spawn(
  'WebKitWebDriver',
  ['--host=127.0.0.1', `--port=${new URL(spare.origin).port}`],
  { stdio: 'ignore' },
);

async function send(path, body, method = body ? 'POST' : 'GET') {
  const response = await fetch(spare.origin + path, { method, body: body && JSON.stringify(body) });
  const { value } = await response.json();
  if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
  return value;
}

// It says nothing when it is ready.
for (let tries = 0; tries < 200 && !(await send('/status').catch(() => false)); tries++)
  await setTimeout(50);
const session = `/session/${(await send('/session', { capabilities: { alwaysMatch: { timeouts: { script: 60_000 } } } })).sessionId}`;
after(async () => {
  await send(session, undefined, 'DELETE');
  driver.kill();
  server.close();
});

/** Runs a function of the viewer in the page, once the map is drawn. */
const ask = (question) =>
  send(`${session}/execute/sync`, {
    script: `const viewer = document.querySelector('map-viewer');
      return customElements.whenDefined('map-viewer').then(() => viewer.whenRendered()).then(() => (${question})(viewer));`,
    args: [],
  });

async function show(content, attributes = AT_ZOOM_2) {
  const noting =
    '<script>messages = []; console.warn = console.error = onerror = (text) => messages.push(String(text))</script>';
  const markup = `${noting}<style>body { margin: 0 }</style><map-viewer ${attributes} width="400" height="300" frameborder="0" style="display:block">${content}</map-viewer>`;
  await send(`${session}/url`, { url: inlineUrl(server.origin, pageWith(markup)) });
  assert.deepEqual(await ask(() => window.messages), []);
}

async function picture() {
  await ask(
    () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
  );
  return pixelsOf(PNG.sync.read(Buffer.from(await send(`${session}/screenshot`), 'base64')));
}

const act = (type, actions) =>
  send(`${session}/actions`, { actions: [{ type, id: type, actions }] });
const [DOWN, UP] = ['pointerDown', 'pointerUp'].map((type) => ({ type, button: 0 }));
const to = (x, y) => ({ type: 'pointerMove', x, y });
const KEYS = { Tab: '\uE004', Enter: '\uE006', Escape: '\uE00C', ArrowRight: '\uE014' };
const press = (...keys) =>
  act(
    'key',
    keys.flatMap((key) => ['keyDown', 'keyUp'].map((type) => ({ type, value: KEYS[key] ?? key }))),
  );
const popupText = () =>
  ask((viewer) => viewer.shadowRoot.querySelector('[part=popup-content]')?.textContent);

const SHAPES = layer(
  style('.dot { --map-marker: circle; --map-marker-size: 20px; fill: lime; stroke: none }') +
    named('square', box(150, 100, 250, 200), solid('red')) +
    named('dot', point(60, 240), 'class="dot"'),
);

test('the engine draws areas and markers over tiles', async () => {
  await show(layer('', 'src="/demo/generated/tiles.json"') + SHAPES);
  const pixels = await picture();
  assert.ok(await ask((viewer) => viewer.engine.loaded()));
  assert.ok(Math.abs(pixels.count(isRed) - 10_000) < 250, `${pixels.count(isRed)} red pixels`);
  assert.deepEqual(
    [pixels.at(60, 240), pixels.at(125, 230)],
    [
      [0, 255, 0],
      [207, 227, 242],
    ],
  );
});

test('a file is read in a worker, and drawn on a globe', async () => {
  await show(
    layer(style('path { fill: red }'), 'src="/test/fixtures/binary/sites.gpkg"'),
    'fit view="globe"',
  );
  assert.ok((await picture()).count(isRed) > 300);
});

test('the mouse drags, zooms and opens a popup', async () => {
  await show(SHAPES, `${AT_ZOOM_2} controls`);
  await act('pointer', [
    to(320, 120),
    DOWN,
    to(300, 120),
    to(256, 120),
    { type: 'pause', duration: 200 },
    UP,
  ]);
  assert.ok(Math.abs((await ask((viewer) => viewer.lon)) - 22.5) < 0.5);
  await act('pointer', [to(130, 180), DOWN, UP]);
  assert.equal(await popupText(), 'About square');
  await act('pointer', [to(27, 27), DOWN, UP]);
  assert.equal(await ask((viewer) => viewer.zoom), 3);
});

test('the keyboard reaches a feature, opens it, and moves the map', async () => {
  await show(SHAPES);
  await ask((viewer) => viewer.shadowRoot.querySelector('[part=map]').focus());
  await press('Tab', 'ArrowRight', 'Enter');
  assert.equal(await popupText(), 'About dot');
  const before = await ask((viewer) => viewer.lon);
  await press('Escape', 'Escape', 'ArrowRight');
  assert.equal(Math.round((await ask((viewer) => viewer.lon)) - before), 28);
});
