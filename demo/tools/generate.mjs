/** Makes the demos' data in demo/generated/, unless it is there and these scripts have not changed. Needs dist/. */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { NATURAL_EARTH, basemapDocument, featureMarkup, mapmlDocument } from './mapml-files.mjs';
import { countries } from './natural-earth.mjs';
import { PYRAMIDS, writeRasterTiles } from './raster-tiles.mjs';

const tools = fileURLToPath(new URL('.', import.meta.url));
const folder = fileURLToPath(new URL('../generated', import.meta.url));
const stamp = readdirSync(tools).reduce((hash, name) => hash.update(readFileSync(tools + name)), createHash('sha1')).digest('hex');

function write(name, content) {
  writeFileSync(`${folder}/${name}`, content);
}

function generate() {
  const world = countries('110m');
  writeRasterTiles(`${folder}/tiles`);
  for (const name of Object.keys(PYRAMIDS)) write(`basemap-${name.toLowerCase()}.mapml`, basemapDocument(name));
  write('countries.geojson', JSON.stringify(world));
  const sizeClass = ({ properties }) => `size-${[1e5, 5e5, 1e6, 5e6].filter((limit) => properties.area_km2 > limit).length}`;
  const features = world.features.map((country) => featureMarkup(country, `country ${sizeClass(country)}`)).join('\n');
  const head = (title, style) => ['<map-meta name="cs" content="gcrs"/>', `<map-title>${title}</map-title>`, NATURAL_EARTH, style].join('\n');
  write('countries.mapml', mapmlDocument(head('Countries', '<map-style>.country { fill: #2a9d8f; fill-opacity: .25; stroke: #1d6f66; stroke-width: 1 }</map-style>'), features));
  write('choropleth.mapml', mapmlDocument(head('Countries by area', '<map-link rel="stylesheet" href="../data/choropleth.css"/>'), features));
}

if (!existsSync(`${folder}/stamp`) || readFileSync(`${folder}/stamp`, 'utf8') !== stamp) {
  console.log('Rendering the demo tiles and data…');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  await generate();
  write('stamp', stamp);
}
