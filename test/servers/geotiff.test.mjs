/** GeoTIFFs that GDAL writes, judged by gdallocationinfo and gdalwarp; and projections, by PROJ. */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { after, test } from 'node:test';
import { PNG } from 'pngjs';
import { layer } from '../browser/support/markup.js';
import {
  inlinePages,
  inlineUrl,
  pageWith,
  picture,
  pixelsOf,
  pixelsOffEdge,
  rendered,
  useBrowser,
} from '../support/pages.mjs';
import { ROOT, sendFile, serve } from '../support/static-server.mjs';

const folder = mkdtempSync(`${tmpdir()}/mapml-geotiff-`);
/** Words in double quotes stay together. */
const run = (line, input) => {
  const [program, ...words] = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
  return execFileSync(program, words, { cwd: folder, input, stdio: 'pipe', encoding: 'utf8' });
};
let bytesAsked = 0;
const server = await serve(ROOT, (request, response) => {
  if (!request.url.endsWith('.tif')) return inlinePages(request, response);
  const [start, end] = request.headers.range.match(/\d+/g);
  bytesAsked += end - start + 1;
  return sendFile(folder, request, response);
});
after(() => {
  server.close();
  rmSync(folder, { recursive: true });
});
const open = useBrowser();

async function show(context, content, attributes) {
  const markup = `<style>body { margin: 0 }</style><map-viewer ${attributes} frameborder="0" style="width: 500px; height: 400px; background: blue">${content}</map-viewer>`;
  const page = await open(inlineUrl(server.origin, pageWith(markup)), context);
  await rendered(page);
  return page;
}

function writePicture(name, side, colorAt) {
  const image = new PNG({ width: side, height: side });
  for (let at = 0; at < side * side; at++)
    image.data.set(colorAt(at % side, Math.floor(at / side)), 4 * at);
  writeFileSync(`${folder}/${name}.png`, PNG.sync.write(image));
}

// Smooth colours with a clear corner, and a board of red and black squares.
writePicture('smooth', 600, (x, y) =>
  x < 160 && y < 160 ? [0, 0, 0, 0] : [20 + x / 3, 20 + y / 3, 230 - (x + y) / 6, 255],
);
writePicture('board', 1024, (x, y) => [255 * (((x >> 6) + (y >> 6)) % 2), 0, 0, 255]);
run('gdal_translate -a_srs EPSG:32633 -a_ullr 470000 5030000 530000 4970000 smooth.png rgba.tif');
run('gdal_translate -b 1 -b 2 -b 3 rgba.tif rgb.tif');
run('gdal_translate -b 1 -a_nodata 0 rgba.tif grey.tif');
run('gdalwarp -ot Float32 -dstnodata nan grey.tif nan.tif');
run('rgb2pct.py rgb.tif palette.tif');

const COG = '-of COG -co BLOCKSIZE=128';
const [CLEAR, PLACES] = [
  [14.68, 45.37],
  [
    [15.2, 45.3],
    [14.8, 45],
    [15.3, 44.95],
  ],
];

/** How each is written, from what, and how far its colours may be from the source's. */
const KINDS = {
  'striped RGBA': ['', 'rgba', 0],
  'bands apart, big-endian': [
    '-co INTERLEAVE=BAND -co ENDIANNESS=BIG -co COMPRESS=PACKBITS',
    'rgba',
    0,
  ],
  'BigTIFF with LZW': [`${COG} -co BIGTIFF=YES -co COMPRESS=LZW -co PREDICTOR=YES`, 'rgba', 0],
  'YCbCr JPEG with a mask': [`${COG} -co COMPRESS=JPEG`, 'rgba', 5],
  'RGB JPEG in strips': ['-co COMPRESS=JPEG', 'rgb', 5],
  'grey JPEG': [`${COG} -co COMPRESS=JPEG -b 1`, 'rgb'],
  WebP: [`${COG} -co COMPRESS=WEBP`, 'rgba', 6],
  Zstandard: [`${COG} -co COMPRESS=ZSTD`, 'rgba', 0],
  'LERC with alpha': [`${COG} -co COMPRESS=LERC`, 'rgba', 0],
  'LERC and Zstandard with NaN': [`${COG} -co COMPRESS=LERC_ZSTD`, 'nan'],
  'LERC and Deflate': [`${COG} -co COMPRESS=LERC_DEFLATE -ot Int16`, 'grey'],
  'RGB with no-data': [`${COG} -a_nodata 0`, 'rgb', 0],
  'blue, green, red': ['-b 3 -b 2 -b 1 -colorinterp blue,green,red', 'rgb', 0],
  palette: [COG, 'palette', 14],
  'signed, big-endian, predicted': [
    '-ot Int16 -scale 0 255 0 -9000 -co ENDIANNESS=BIG -co COMPRESS=DEFLATE -co PREDICTOR=2 -co TILED=YES',
    'grey',
  ],
  'large integers': [`${COG} -ot UInt32 -scale 0 255 0 4000000001`, 'grey'],
  'twelve bits': ['-ot UInt16 -co NBITS=12 -scale 0 255 0 4000', 'grey'],
  'half floats': ['-co NBITS=16', 'nan'],
  'floats, predicted': [`${COG} -co COMPRESS=DEFLATE -co PREDICTOR=YES`, 'nan'],
  doubles: [`${COG} -ot Float64 -scale 0 255 0 0.1`, 'grey'],
  'sparse, placed by middles': [`${COG} -co SPARSE_OK=YES -mo AREA_OR_POINT=Point`, 'grey'],
  'scale and offset': [`${COG} -a_scale 0.1 -a_offset -5`, 'grey'],
};

const valuesAt = (file, place) =>
  run(`gdallocationinfo -wgs84 -valonly ${file} ${place.join(' ')}`)
    .trim()
    .split('\n')
    .map(Number);

Object.entries(KINDS).forEach(([kind, [options, source, slack]], index) => {
  test(`a GeoTIFF has the values that GDAL reads: ${kind}`, async (context) => {
    const file = `kind-${index}.tif`;
    run(`gdal_translate ${options} ${source}.tif ${file}`);
    const page = await show(context, layer('', `src="/${file}"`), 'lat="45.15" lon="15" zoom="9"');
    const [image, [clear, ...found]] = [
      await picture(page),
      await page.$eval(
        'map-viewer',
        (viewer, places) =>
          Promise.all(
            places.map(async ([lon, lat]) => ({
              values: await viewer.layers[0].valueAt(lat, lon),
              pixel: viewer.convert([lon, lat], 'gcrs', 'map').map(Math.round),
            })),
          ),
        [CLEAR, ...PLACES],
      ),
    ];
    assert.deepEqual(page.messages, []);
    const isWithin = (actual, expected, most) =>
      assert.ok(
        actual.length === expected.length &&
          actual.every((value, at) => Math.abs(value - expected[at]) <= most),
        `${actual} for ${expected}`,
      );
    found.forEach(({ values, pixel }, at) => {
      const expected = valuesAt(file, PLACES[at]).map((value) =>
        /a_scale/.test(options) ? value * 0.1 - 5 : value,
      );
      isWithin(values, expected, /JPEG|WEBP/.test(options) ? 3 : 1e-9);
      const color = image.at(...pixel);
      if (slack !== undefined) isWithin(color, valuesAt('rgb.tif', PLACES[at]), slack + 2);
      else isWithin(color, [color[0], color[0], color[0]], 0);
    });
    if (/rgba|grey|nan/.test(source) || /nodata/.test(options))
      assert.deepEqual([clear.values, image.at(...clear.pixel)], [null, [0, 0, 255]]);
  });
});

const SPHERE = '+a=6378137 +b=6378137';

/** The file's system and corners; the map's projection, its system for GDAL, and its view. */
const WARPS = [
  [
    'EPSG:32633',
    '200000 5400000 800000 4800000',
    'OSMTILE',
    'EPSG:3857',
    'lat="46" lon="15" zoom="6"',
  ],
  [
    'EPSG:32660',
    '500000 7600000 1100000 7000000',
    'OSMTILE',
    '+proj=merc +over +nadgrids=@null ' + SPHERE,
    'lat="65.6" lon="180" zoom="5"',
  ],
  [
    'EPSG:4326',
    '0 90 360 -90',
    'equal-earth',
    '+proj=eqearth +datum=WGS84',
    'zoom="2" lat="0" lon="0"',
  ],
  [
    'EPSG:4326',
    '-180 90 180 -90',
    'orthographic(127, 37.5)',
    `+proj=ortho +lon_0=127 +lat_0=37.5 ${SPHERE}`,
    'zoom="2"',
  ],
  [
    'EPSG:3413',
    '-3000000 3000000 3000000 -3000000',
    'CBMTILE',
    'EPSG:3978',
    'lat="58" lon="-95" zoom="2"',
  ],
  ['EPSG:3857', '-9000000 9000000 0 0', 'EPSG:3035', 'EPSG:3035', 'lat="45" lon="-10" zoom="1"'],
  [
    '+proj=sinu +R=6371007.181',
    '1111950 5559752 2223901 4447802',
    'WGS84',
    'EPSG:4326',
    'lat="45" lon="21" zoom="4"',
  ],
  [
    '+proj=aea +lat_0=23 +lon_0=-96 +lat_1=29.5 +lat_2=45.5 +x_0=1000 +ellps=GRS80',
    '-900000 2500000 900000 700000',
    'OSMTILE',
    'EPSG:3857',
    'lat="38" lon="-96" zoom="4"',
  ],
  [
    '+proj=lcc +lat_0=40 +lon_0=-74 +lat_1=40.5 +lat_2=41 +x_0=300000 +datum=NAD83 +units=us-ft',
    '900000 300000 1100000 100000',
    'OSMTILE',
    'EPSG:3857',
    'lat="40.55" lon="-73.95" zoom="9"',
  ],
  [
    '+proj=stere +lat_0=-90 +lat_ts=-65 +lon_0=30 +datum=WGS84',
    '-2000000 2000000 2000000 -2000000',
    'EPSG:3031',
    'EPSG:3031',
    'zoom="1"',
  ],
  [
    '+proj=tmerc +lat_0=49 +lon_0=-2.5 +k=0.9996 +x_0=400000 +y_0=-100000 +ellps=airy +towgs84=446,-125,542',
    '400000 310000 410000 300000',
    'OSMTILE',
    'EPSG:3857',
    'lat="52.64" lon="-2.43" zoom="12"',
  ],
  [
    '+proj=robin +lon_0=10 +datum=WGS84',
    '-5000000 5000000 5000000 -5000000',
    'WGS84',
    'EPSG:4326',
    'lat="0" lon="10" zoom="1"',
  ],
];

WARPS.forEach(([system, corners, projection, target, view], index) => {
  test(`a GeoTIFF in ${system.slice(0, 24)} lies within a pixel of gdalwarp's in ${projection}`, async (context) => {
    const file = `warp-${index}.tif`;
    run(
      `gdal_translate ${COG} -b 1 -b 2 -b 3 -a_srs "${system}" -a_ullr ${corners} board.png ${file}`,
    );
    const page = await show(
      context,
      layer('', `src="/${file}"`),
      `projection="${projection}" ${view}`,
    );
    const box = await page.$eval('map-viewer', (viewer) =>
      [
        [0, 400],
        [500, 0],
      ].flatMap((pixel) => viewer.convert(pixel, 'map', 'pcrs')),
    );
    run(
      `gdalwarp -t_srs "${target}" -te ${box.join(' ')} -ts 500 400 -et 0 -ovr NONE -wo SOURCE_EXTRA=1000 -wo INIT_DEST=0,0,255 ${file} warped-${file}`,
    );
    run(`gdal_translate warped-${file} warped.png`);
    const reference = pixelsOf(PNG.sync.read(readFileSync(`${folder}/warped.png`)));
    const isUnderControls = (x, y) => x > 430 && y > 330;
    const { off, edges } = pixelsOffEdge(
      await picture(page),
      reference,
      (red) => red > 127,
      isUnderControls,
    );
    assert.deepEqual([off, edges > 700, page.messages], [0, true, []]);
  });
});

test('a COG is read from the overview that suits, and a large plain TIFF is refused', async (context) => {
  run('gdal_translate -of COG -co COMPRESS=NONE -outsize 4096 4096 grey.tif large.tif');
  bytesAsked = 0;
  await show(context, layer('', 'src="/large.tif"'), 'lat="45.15" lon="15" zoom="9"');
  assert.ok(bytesAsked > 2 ** 18 && bytesAsked < 2 ** 19, `${bytesAsked} bytes of 22 MB`);

  run(
    'gdal_create -outsize 20000 20000 -co SPARSE_OK=YES -a_srs EPSG:4326 -a_ullr 0 1 1 0 plain.tif',
  );
  run('gdal_translate -co COMPRESS=LZMA grey.tif lzma.tif');
  const { messages } = await show(
    context,
    layer('', 'src="/plain.tif"') + layer('', 'src="/lzma.tif"'),
    'zoom="1"',
  );
  assert.match(messages.join(), /382 MB .* limit is 256 MB; .*gdal_translate -of COG/);
  assert.match(messages.join(), /compression \(LZMA\) is not read/);
});

for (const [projection, definition] of [
  ['equal-earth', '+proj=eqearth +datum=WGS84'],
  ['natural-earth(20)', '+proj=natearth +lon_0=20 +datum=WGS84'],
  ['robinson', '+proj=robin +datum=WGS84'],
  ['mollweide(150)', '+proj=moll +lon_0=150 +datum=WGS84'],
  ['equirectangular', `+proj=eqc ${SPHERE}`],
  ['orthographic(10, 50)', `+proj=ortho +lon_0=10 +lat_0=50 ${SPHERE}`],
  ['azimuthal-equidistant(10, 50)', `+proj=aeqd +lon_0=10 +lat_0=50 ${SPHERE}`],
  ['azimuthal-equal-area(0, 90)', `+proj=laea +lat_0=90 ${SPHERE}`],
  ['stereographic(10, 50)', `+proj=stere +lon_0=10 +lat_0=50 ${SPHERE}`],
  [
    'oblique-mercator(10, 50)',
    `+proj=ob_tran +o_proj=merc +o_lat_p=40 +o_lon_p=0 +lon_0=10 ${SPHERE}`,
  ],
  ['EPSG:3035', 'EPSG:3035'],
  ['+proj=utm +zone=32 +datum=WGS84', 'EPSG:32632'],
]) {
  test(`projection="${projection}" puts places where PROJ does`, async (context) => {
    const places = [
      [2.35, 48.85],
      [-9.1, 38.7],
      [24.9, 60.2],
    ];
    const page = await show(context, '', `projection="${projection}"`);
    const actual = await page.$eval(
      'map-viewer',
      (viewer, all) => all.flatMap((place) => viewer.convert(place, 'gcrs', 'pcrs')),
      places,
    );
    const expected = run(
      `gdaltransform -output_xy -s_srs EPSG:4326 -t_srs "${definition}"`,
      places.map((place) => `${place.join(' ')}\n`).join(''),
    )
      .trim()
      .split(/\s+/);
    assert.deepEqual(
      actual.map((value, at) => Math.abs(value - expected[at]) < 1 || [value, expected[at]]),
      Array(6).fill(true),
    );
  });
}
