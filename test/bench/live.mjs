/** `npm run bench:live -- [seconds]`: 10,000 vehicles at 2,000 updates a second, against MapLibre's `updateData`. */
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { WebSocketServer } from 'ws';
import { inlinePages, inlineUrl } from '../support/pages.mjs';
import { ROOT, serve } from '../support/static-server.mjs';
import { browser, median, withPage } from './browser.mjs';

const [VEHICLES, PER_SECOND] = [10_000, 2000];
const seconds = Number(process.argv[2] ?? 300);

const server = await serve(ROOT, inlinePages);
const sockets = new WebSocketServer({ host: '127.0.0.1', port: 0 });
await once(sockets, 'listening');
const FEED = `ws://127.0.0.1:${sockets.address().port}`;

const vehicle = (id, coordinates) => ({
  type: 'Feature',
  id,
  properties: {},
  geometry: { type: 'Point', coordinates },
});
const onItsWay = (id, lap) =>
  vehicle(id, [
    -30 + (id % 125) * 0.48 + 0.2 * Math.sin(lap + id),
    -22 + Math.floor(id / 125) * 0.45 + 0.2 * Math.cos(lap + id),
  ]);

/** One more vehicle goes to and fro above the rest. The time until the engine's canvas shows it there is the delay. */
const PROBE = { lat: 22, lons: [-17.578, 17.578], xs: [200, 600], y: 43 };

/** Sets `window.bench`. `engine` is an expression for the MapLibre map. */
const watcher = (ready, engine) => `
  await ${ready};
  const engine = ${engine};
  const gl = engine.getCanvas().getContext('webgl2');
  const pixel = new Uint8Array(4);
  let waiting;
  window.bench = { frames: 0, seenAt: (x) => new Promise((resolve) => (waiting = { x, resolve })) };
  engine.on('render', () => {
    bench.frames++;
    gl.readPixels(waiting?.x ?? 0, 600 - ${PROBE.y}, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    if (pixel[3]) waiting?.resolve(Date.now());
  });`;

const ours = (attributes) => `<script type="module" src="/dist/mapml.js"></script>
  <map-viewer lat="0" lon="0" zoom="4" loading="eager" frameborder="0" width="800" height="600"><map-layer src="${FEED}" ${attributes} checked>
    <map-style>path { --map-marker: circle; --map-marker-size: 6px; stroke: none }</map-style></map-layer></map-viewer>
  <script type="module">${watcher("document.querySelector('map-viewer').whenRendered()", "document.querySelector('map-viewer').engine")}</script>`;

/** Updates are gathered by id, and handed over whenever the last lot has been taken. */
const MAPLIBRE = `<div id="map" style="width:800px;height:600px"></div><script type="module">
  import { Map as Engine } from '/node_modules/maplibre-gl/dist/maplibre-gl.mjs';
  const map = new Engine({ container: 'map', zoom: 3, attributionControl: false, fadeDuration: 0, renderWorldCopies: false, style: { version: 8,
    sources: { live: { type: 'geojson', buffer: 4, data: { type: 'FeatureCollection', features: [] } } },
    layers: [{ id: 'live', type: 'circle', source: 'live', paint: { 'circle-radius': 3, 'circle-color': '#3388ff' } }] } });
  ${watcher("map.once('load')", 'map')}
  const [pending, known] = [new Map(), new Set()];
  new WebSocket('${FEED}').onmessage = ({ data }) => {
    const json = JSON.parse(data);
    for (const feature of json.features ?? [json]) pending.set(feature.id, feature);
  };
  for (;;) {
    await new Promise(requestAnimationFrame);
    const features = [...pending.values()];
    pending.clear();
    const update = features.filter(({ id }) => known.has(id)).map(({ id, geometry }) => ({ id, newGeometry: geometry }));
    const add = features.filter(({ id }) => !known.has(id) && known.add(id));
    if (features.length) await map.getSource('live').updateData({ add, update });
  }
</script>`;

async function run(page, markup, duration) {
  const connection = once(sockets, 'connection');
  await page.goto(
    inlineUrl(
      server.origin,
      `<!doctype html><link rel="icon" href="data:,"><body style="margin:0">${markup}`,
    ),
  );
  const [socket] = await connection;
  await page.waitForFunction(() => window.bench);
  const send = (json) => socket.send(JSON.stringify(json));
  send({
    type: 'FeatureCollection',
    features: Array.from({ length: VEHICLES }, (_, id) => onItsWay(id, 0)),
  });
  const start = Date.now();
  let sent = 0;
  const timer = setInterval(() => {
    for (; sent < ((Date.now() - start) * PER_SECOND) / 1000; sent++)
      send(onItsWay(sent % VEHICLES, 1 + Math.floor(sent / VEHICLES)));
  }, 10);
  const session = await page.createCDPSession();
  const heap = async () => {
    await session.send('HeapProfiler.collectGarbage');
    return (await session.send('Runtime.getHeapUsage')).usedSize / 2 ** 20;
  };
  await setTimeout(10_000);
  const [firstHeap, firstFrame, since] = [
    await heap(),
    await page.evaluate(() => window.bench.frames),
    Date.now(),
  ];
  const delays = [];
  for (let side = 0; Date.now() - since < 1000 * duration; side = 1 - side) {
    await page.evaluate((x) => void (window.seen = window.bench.seenAt(x)), PROBE.xs[side]);
    const sentAt = Date.now();
    send(vehicle(VEHICLES, [PROBE.lons[side], PROBE.lat]));
    delays.push((await page.evaluate(() => window.seen)) - sentAt);
    await setTimeout(200);
  }
  const frames = (await page.evaluate(() => window.bench.frames)) - firstFrame;
  const figures = [
    median(delays),
    median(delays.slice(-10)),
    (1000 * frames) / (Date.now() - since),
    firstHeap,
    await heap(),
  ];
  clearInterval(timer);
  return figures;
}

console.log(
  '| | Seconds | Delay, ms | At the end | Frames a second | Heap, MB | At the end |\n|---|--:|--:|--:|--:|--:|--:|',
);
const brief = Math.min(seconds, 30);
for (const [who, markup, duration] of [
  ['Ours', ours(''), seconds],
  ['MapLibre', MAPLIBRE, brief],
  ['Ours, gliding for 1 s', ours('glide="1s"'), brief],
]) {
  const figures = await withPage(who, (page) => run(page, markup, duration));
  console.log(
    `| ${who} | ${duration} | ${figures.map((figure, at) => figure.toFixed(at < 2 ? 0 : 1)).join(' | ')} |`,
  );
}
await browser.close();
sockets.close();
server.close();
