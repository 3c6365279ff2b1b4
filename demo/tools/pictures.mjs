/** Takes the gallery's pictures, and the README's. Run it, with the names of some demos or of none, after changing how they look. */
import { mkdirSync, readdirSync } from 'node:fs';
import { launchChrome } from '../../test/support/browser.mjs';
import { rendered } from '../../test/support/pages.mjs';
import { ROOT, serve } from '../../test/support/static-server.mjs';
import { serveVehicles } from './vehicles.mjs';

const [server, browser] = [await serve(ROOT, serveVehicles), await launchChrome()];
const page = await browser.newPage();
await page.emulateMediaFeatures([{ name: 'prefers-reduced-motion', value: 'reduce' }]);
mkdirSync(`${ROOT}demo/pictures`, { recursive: true });

const isWanted = (name) => process.argv.length < 3 || process.argv.includes(name);

async function shoot(name, path, deviceScaleFactor) {
  await page.setViewport({ width: 851, height: 1000, deviceScaleFactor });
  await page.goto(`${server.origin}/demo/${name}.html`);
  await rendered(page);
  const { x, y } = await (
    await page.$('.columns, .with-list, .gallery, map-viewer, map')
  ).boundingBox();
  await page.screenshot({
    path,
    quality: 82,
    clip: { x, y, width: 819, height: 512 },
    captureBeyondViewport: false,
  });
}

for (const [name] of readdirSync(`${ROOT}demo`)
  .map((file) => /^(?!index).*(?=\.html$)/.exec(file) ?? [])
  .filter(([match]) => match && isWanted(match))) {
  await shoot(name, `${ROOT}demo/pictures/${name}.jpg`, 400 / 819);
}
if (isWanted('data-files')) await shoot('data-files', `${ROOT}docs/map.jpg`, 1);
await browser.close();
server.close();
