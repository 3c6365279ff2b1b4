/** `npm run bench:readers`: how each format's time and memory grow with ten times the features. Needs GDAL. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { launchChrome } from '../support/browser.mjs';
import { inlinePages, inlineUrl, pageWith } from '../support/pages.mjs';
import { ROOT, sendFile, serve } from '../support/static-server.mjs';

const COUNTS = [20_000, 200_000];
const pattern = new RegExp(process.argv[2] ?? '');

/** What `ogr2ogr` needs for each, or how to make it from an earlier one. Parquet is skipped unless this GDAL has its driver. */
const FORMATS = {
  csv: '-lco GEOMETRY=AS_XY',
  'csv.gz': (path) => gzipSync(readFileSync(path.replace('.gz', ''))),
  geojson: '',
  geojsons: '',
  topojson(path) {
    const { features } = JSON.parse(readFileSync(path.replace('.topojson', '.geojson')));
    const geometries = features.map(({ geometry, properties }) => ({ ...geometry, properties }));
    return JSON.stringify({
      type: 'Topology',
      arcs: [],
      objects: { sites: { type: 'GeometryCollection', geometries } },
    });
  },
  kml: '-f KML',
  kmz: (path) => zipSync({ 'doc.kml': readFileSync(path.replace('.kmz', '.kml')) }),
  gpx: '-dsco GPX_USE_EXTENSIONS=YES',
  'shp.zip': '-t_srs EPSG:27700',
  gpkg: '',
  fgb: '-lco SPATIAL_INDEX=NO',
  xlsx: '-dialect sqlite -sql @xy.sql',
  parquet: '',
};

const folder = mkdtempSync(`${tmpdir()}/mapml-readers-`);
const server = await serve(ROOT, (request, response) =>
  request.url.startsWith('/sites')
    ? sendFile(folder, request, response)
    : inlinePages(request, response),
);
const browser = await launchChrome({ networkEnabled: false });

writeFileSync(
  `${folder}/xy.sql`,
  'SELECT name, depth, ST_Y(geometry) lat, ST_X(geometry) lon FROM sites',
);
for (const count of COUNTS) {
  const features = Array.from({ length: count }, (_, index) => ({
    type: 'Feature',
    properties: { name: `Site ${index}`, depth: (index % 977) / 10 },
    geometry: {
      type: 'Point',
      coordinates: [-3 + ((index * 0.618034) % 3), 51 + (3 * index) / count],
    },
  }));
  writeFileSync(
    `${folder}/${count}.json`,
    JSON.stringify({ type: 'FeatureCollection', name: 'sites', features }),
  );
}

function write(extension, count) {
  const path = `${folder}/sites-${count}.${extension}`;
  const way = FORMATS[extension];
  if (typeof way === 'function') writeFileSync(path, way(path));
  else
    execFileSync('ogr2ogr', [...way.split(' ').filter(Boolean), path, `${count}.json`], {
      cwd: folder,
      stdio: 'pipe',
    });
  return statSync(path).size / 2 ** 20;
}

/** The map is far down the page, so that nothing is drawn and only reading is measured. */
async function measure(name, count) {
  const page = await browser.newPage();
  await page.goto(
    inlineUrl(server.origin, pageWith('<map-viewer style="margin-top:9000px"></map-viewer>')),
  );
  const heap = async () => {
    await (await page.createCDPSession()).send('HeapProfiler.collectGarbage');
    return (await page.metrics()).JSHeapUsedSize / 2 ** 20;
  };
  const before = await heap();
  const result = await page.$eval(
    'map-viewer',
    async (viewer, src) => {
      const tasks = [];
      const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries()));
      observer.observe({ type: 'longtask' });
      const start = performance.now();
      viewer.innerHTML = `<map-layer src="${src}" checked></map-layer>`;
      await viewer.layers[0].whenReady();
      const time = performance.now() - start;
      await new Promise((resolve) => setTimeout(resolve));
      return {
        time,
        task: Math.max(
          50,
          ...[...tasks, ...observer.takeRecords()].map(({ duration }) => duration),
        ),
      };
    },
    `/${name}`,
  );
  result.heap = (await heap()) - before;
  const read = await page.$eval('map-layer', (layer) => layer.mapml2geojson().features.length);
  if (read !== count) throw new Error(`${name} gave ${read} features`);
  await page.close();
  return result;
}

console.log(
  '| Format | Size | Time | ÷ a tenth of it | Heap | ÷ a tenth of it | Longest task |\n|---|--:|--:|--:|--:|--:|--:|',
);
for (const extension of Object.keys(FORMATS).filter((name) => pattern.test(name))) {
  let size;
  try {
    [, size] = COUNTS.map((count) => write(extension, count));
  } catch {
    console.log(`| ${extension} | This GDAL cannot write it |`);
    continue;
  }
  const medians = [];
  for (const count of COUNTS) {
    const rounds = [];
    for (let round = 0; round < 3; round++)
      rounds.push(await measure(`sites-${count}.${extension}`, count));
    medians.push(
      Object.fromEntries(
        ['time', 'heap', 'task'].map((key) => [
          key,
          rounds.map((one) => one[key]).sort((a, b) => a - b)[1],
        ]),
      ),
    );
  }
  const [small, large] = medians;
  const grown = (key, unit) =>
    `${Math.round(large[key]).toLocaleString('en')} ${unit} | ${(large[key] / small[key]).toFixed(1)}`;
  console.log(
    `| ${extension} | ${size.toFixed(0)} MB | ${grown('time', 'ms')} | ${grown('heap', 'MB')} | ${Math.round(large.task)} ms |`,
  );
}
await browser.close();
server.close();
rmSync(folder, { recursive: true });
