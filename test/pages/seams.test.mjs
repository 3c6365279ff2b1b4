/** Image tiles must meet exactly when a CSS pixel is not a whole number of the device's. */
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { PNG } from 'pngjs';
import { layer, tiles } from '../browser/support/markup.js';
import { launchChrome } from '../support/browser.mjs';
import { inlinePages, inlineUrl, pageWith, picture, rendered } from '../support/pages.mjs';
import { ROOT, serve } from '../support/static-server.mjs';

/** Half-transparent black shows a gap as a pale line, and an overlap as a dark one. */
const tile = new PNG({ width: 256, height: 256 });
for (let i = 3; i < tile.data.length; i += 4) tile.data[i] = 128;
const server = await serve(ROOT, (request, response) =>
  request.url.startsWith('/tiles/')
    ? response.writeHead(200, { 'content-type': 'image/png' }).end(PNG.sync.write(tile))
    : inlinePages(request, response),
);
after(() => server.close());

/** It reaches past the window on every side, and starts inside a pixel as maps in a column do. */
const MAP = `<map-viewer zoom="5" lat="10" lon="20" frameborder="0"
  style="position:fixed;left:-50.3px;top:-50.6px;width:1501px;height:1203px;max-width:none">${layer(tiles('/tiles/'))}</map-viewer>`;

for (const ratio of [0.9, 1.1, 1.25, 1.5]) {
  test(`no grid shows between tiles at a pixel ratio of ${ratio}`, async (context) => {
    // Emulating the ratio would lay the page out in CSS pixels, as no real screen does.
    const browser = await launchChrome({
      defaultViewport: null,
      moreArgs: [`--force-device-scale-factor=${ratio}`, '--window-size=800,700'],
    });
    context.after(() => browser.close());
    const page = await browser.newPage();
    await page.goto(inlineUrl(server.origin, pageWith(MAP)));
    for (const move of [
      [0, 0],
      [37, -21],
      [-113, 59],
    ]) {
      await rendered(page);
      await page.$eval(
        'map-viewer',
        (viewer, [x, y]) => {
          const [lon, lat] = viewer.convert([750 + x, 601 + y], 'map', 'gcrs');
          viewer.zoomTo(lat, lon);
        },
        move,
      );
      await rendered(page);
      assert.equal(await page.evaluate(() => devicePixelRatio.toFixed(2)), ratio.toFixed(2));
      assert.equal(
        (await picture(page)).count((red) => Math.abs(red - 127) > 2),
        0,
      );
    }
  });
}
