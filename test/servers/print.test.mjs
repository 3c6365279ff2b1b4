/** Pages are printed to PDF, and Poppler turns the sheets back into pixels. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, test } from 'node:test';
import { PNG } from 'pngjs';
import { layer, place, style } from '../browser/support/markup.js';
import {
  inlinePages,
  inlineUrl,
  isRed,
  pageWith,
  pixelsOf,
  rendered,
  useBrowser,
} from '../support/pages.mjs';
import { ROOT, serve } from '../support/static-server.mjs';

const server = await serve(ROOT, inlinePages);
after(() => server.close());
const openUrl = useBrowser();

/** In the Pacific, so that the tiles round it are all sea. */
const CONTENT =
  layer('', 'src="/demo/generated/tiles.json"') +
  layer(
    style('.square { fill: red; fill-opacity: 1; stroke: none }') +
      place('polygon', '-145 -5 -135 -5 -135 5 -145 5', 'class="square"'),
  );
const map = (css) =>
  `<map-viewer zoom="3" lat="0" lon="-140" style="display:block;${css}">${CONTENT}</map-viewer>`;
const SMALL = map('width:300px;height:200px');
const isSea = (red, green, blue) => Math.hypot(red - 207, green - 227, blue - 242) < 6;

/** Sheets of 600 by 800 CSS pixels, each as a picture of that size. */
async function print(body, context, width = 900) {
  const page = await openUrl(
    inlineUrl(server.origin, pageWith(`<style>body{margin:0}</style>${body}`)),
    context,
    (fresh) => fresh.setViewport({ width, height: 700 }),
  );
  await rendered(page);
  const input = await page.pdf({ width: '600px', height: '800px' });
  assert.deepEqual(page.messages, []);
  const count = Number(/Pages:\s+(\d+)/.exec(execFileSync('pdfinfo', ['-'], { input }))[1]);
  return Array.from({ length: count }, (_, index) => {
    const options = ['-png', '-r', '96', '-f', index + 1, '-l', index + 1, '-'];
    return pixelsOf(PNG.sync.read(execFileSync('pdftoppm', options.map(String), { input })));
  });
}

function expectSquareOnSea(sheet) {
  // The square is 57 pixels across.
  assert.ok(Math.abs(sheet.count(isRed) - 57 * 57) < 300, `${sheet.count(isRed)} red pixels`);
  assert.ok(sheet.count(isSea) > 0.8 * 300 * 200, `${sheet.count(isSea)} pixels of sea`);
}

test('a map in view prints its features over its tiles', async (context) => {
  expectSquareOnSea((await print(SMALL, context))[0]);
});

test('so does each of twelve maps, though most were never scrolled to', async (context) => {
  const sheets = await print(
    `<div style="height:790px;break-inside:avoid">${SMALL}</div>`.repeat(12),
    context,
  );
  assert.equal(sheets.length, 12);
  sheets.forEach(expectSquareOnSea);
});

test('a map as wide as the window keeps its centre in the middle of a narrower sheet', async (context) => {
  const [sheet] = await print(map('width:100%;height:300px'), context, 1600);
  const reds = Array.from({ length: sheet.width }, (_, x) => x).filter((x) =>
    isRed(...sheet.at(x, 150)),
  );
  assert.ok(
    Math.abs((reds[0] + reds.at(-1)) / 2 - 300) < 3,
    `red from ${reds[0]} to ${reds.at(-1)}`,
  );
  assert.ok(isSea(...sheet.at(20, 160)) && isSea(...sheet.at(560, 160)));
});
