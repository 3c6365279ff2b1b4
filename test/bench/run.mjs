/** `npm run bench -- [pattern] [rounds]`: times each workload whose name matches against its peers. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { ROOT, serve } from '../support/static-server.mjs';
import { browser, browserVersion, longestTask, median, watchTasks, withPage } from './browser.mjs';
import { difference, film } from './film.mjs';
import { PAGES } from './peers.mjs';
import { WORKLOADS } from './workloads.mjs';

const pattern = new RegExp(process.argv[2] ?? '');
const rounds = Number(process.argv[3] ?? 3);

/** A peer's picture may differ from ours by this share of its ink, since each smooths edges in its own way. */
const MOST_DIFFERENCE = 0.35;
const PANS = 3;

/** A peer that takes longer than this to draw is not waited for again. */
const TOO_SLOW_MS = 15_000;
const OUTPUT = `${ROOT}test/output/bench`;

let files = {};
const server = await serve(ROOT, ({ url }, response) => {
  const type = { html: 'text/html', csv: 'text/csv' }[url.split('.').pop()] ?? 'application/json';
  return files[url] && response.writeHead(200, { 'content-type': type }).end(files[url]);
});

/** Runs in the page. Pans by 20 px at a time, and then zooms in a level. */
async function timeMoves({ lon, lat, zoom }, pans) {
  const timed = async (to) => {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    const { frame, done } = window.bench.go(to);
    return Promise.all(
      [frame, done].map((promise) => promise?.then(() => performance.now() - start)),
    );
  };
  const frames = [];
  for (let step = 1; step <= pans; step++)
    frames.push((await timed({ lon: lon + (step * 20 * 360) / 256 / 2 ** zoom, lat, zoom }))[0]);
  return {
    pan: frames.sort((a, b) => a - b)[pans >> 1],
    zoom: (await timed({ lon, lat, zoom: zoom + 1 }))[1],
  };
}

function measure(who, name) {
  return withPage(who, async (page) => {
    await watchTasks(page);
    const stopFilming = await film(page);
    await page.goto(`${server.origin}/${who}.html`, { timeout: 0 });
    await page.waitForFunction(() => window.bench, { timeout: 0, polling: 50 });
    await page.evaluate(async () => void (await window.bench.drawn));
    const { screenshot, picture, since } = await stopFilming();
    writeFileSync(`${OUTPUT}/${name} ${who}.png`, screenshot);
    const drawn = since - (await page.evaluate(() => performance.timeOrigin));
    return {
      picture,
      drawn,
      task: await longestTask(page),
      ...(who !== 'ours' && drawn > TOO_SLOW_MS
        ? {}
        : await page.evaluate(timeMoves, WORKLOADS[name].view, PANS)),
    };
  });
}

mkdirSync(OUTPUT, { recursive: true });
console.log(
  `${browserVersion}, software WebGL, ${cpus().length} × ${cpus()[0].model}, median of ${rounds} alternating rounds\n`,
);
console.log(
  '| Work | Drawn, ms | ÷ fastest peer | ÷ MapLibre | Pan frame ÷ fastest | Zoom ÷ fastest | Longest task, ms |\n|---|--:|--:|--:|--:|--:|--:|',
);
const ratios = { drawn: [], MapLibre: [], pan: [], zoom: [] };
for (const [name, workload] of Object.entries(WORKLOADS).filter(([key]) => pattern.test(key))) {
  const peers =
    process.env.PEERS === undefined
      ? workload.peers
      : workload.peers.filter((peer) => process.env.PEERS.includes(peer));
  const contenders = ['ours', ...peers];
  const features = workload.features();
  const texts = [
    ['/data.geojson', JSON.stringify({ type: 'FeatureCollection', features })],
    ...Object.entries(workload.files ?? {}).map(([path, make]) => [path, make(server.origin)]),
    ...contenders.map((who) => [`/${who}.html`, PAGES[who](workload, features)]),
  ];
  files = Object.fromEntries(texts.map(([path, text]) => [path, Buffer.from(text)]));
  const results = [];
  for (let round = 0; round < rounds; round++) {
    results.push({});
    for (const who of round % 2 ? contenders.toReversed() : contenders)
      results[round][who] = await measure(who, name);
  }
  for (const peer of peers) {
    const apart = difference(results[0][peer].picture, results[0].ours.picture);
    if (apart <= MOST_DIFFERENCE) continue;
    console.error(`${name}: ${peer} draws another picture (${apart.toFixed(2)}); see ${OUTPUT}`);
    process.exitCode = 1;
  }
  const figure = (who, key) => Math.round(median(results.map((result) => result[who][key])));
  const compared = (key, among, list = key) => {
    const [peer] = among
      .filter((who) => results.every((result) => result[who]?.[key]))
      .sort((a, b) => figure(a, key) - figure(b, key));
    const ratio = peer && median(results.map((result) => result.ours[key] / result[peer][key]));
    if (peer) ratios[list].push(ratio);
    return peer ? `${ratio.toFixed(2)} ${list === key ? peer : ''}` : '';
  };
  const cells = [
    figure('ours', 'drawn'),
    compared('drawn', peers),
    compared('drawn', ['MapLibre'], 'MapLibre'),
    compared('pan', peers),
    compared('zoom', peers),
    figure('ours', 'task'),
  ];
  console.log(`| ${workload.title} | ${cells.join(' | ')} |`);
  if (process.env.VERBOSE)
    for (const who of contenders)
      console.log(
        `    ${who}: ${['drawn', 'pan', 'zoom', 'task'].map((key) => `${key} ${figure(who, key)}`).join(', ')}`,
      );
}
const summary = (title, reduce) =>
  console.log(
    `| **${title}** | | ${Object.values(ratios)
      .map((list) => reduce(list).toFixed(2))
      .join(' | ')} | |`,
  );
summary(
  'Geometric mean',
  (list) => list.reduce((product, ratio) => product * ratio, 1) ** (1 / list.length),
);
summary('Worst', (list) => Math.max(...list));
await browser.close();
server.close();
