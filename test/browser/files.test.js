import { autop } from '@wordpress/autop';
import '../../node_modules/commonmark/dist/commonmark.js';
import {
  AT_ZOOM_2,
  ZXY,
  box,
  coordinates,
  feature,
  layer,
  link,
  mapml,
  place,
  solid,
  style,
} from './support/markup.js';
import {
  $,
  boxOf,
  built,
  drawn,
  expect,
  expectClose,
  message,
  mount,
  takeMessages,
  viewerMarkup,
} from './support/page.js';
import { BLACK, LIME, RED, WHITE, expectPixels, screen } from './support/pixels.js';
import { imageFolder, requests, served } from './support/server.js';

const PROJ = await (await fetch('/test/fixtures/proj.json')).json();

const BODY = `<map-feature class="a">
<map-properties><table><tr><th>name</th><td>Café &amp; thé</td></tr></table></map-properties>
<map-geometry><map-linestring><map-coordinates>-75.5 45.25
-74 46</map-coordinates></map-linestring></map-geometry></map-feature>`;
const CLEAN = mapml(BODY, '<map-title>Élan</map-title><map-meta name="cs" content="gcrs"/>');
const EXPECTED = {
  type: 'FeatureCollection',
  title: 'Élan',
  features: [
    {
      type: 'Feature',
      geometry: {
        type: 'LineString',
        coordinates: [
          [-75.5, 45.25],
          [-74, 46],
        ],
      },
      properties: { name: 'Café & thé' },
    },
  ],
};

const utf8 = (text) => [...new TextEncoder().encode(text)];
const latin1 = (text) => Array.from(text, (character) => character.charCodeAt(0));
const utf16 = (text, isBig) =>
  latin1(text).flatMap((code) => (isBig ? [code >> 8, code & 255] : [code & 255, code >> 8]));

async function load(route, view) {
  await built(layer('', `src="${await served(route)}"`), view);
  await $('map-layer').whenReady();
  return $('map-layer');
}

describe('a MapML file', () => {
  for (const [name, route] of Object.entries({
    'that is clean': { body: CLEAN },
    'in UTF-8 with a byte-order mark': { bytes: utf8(`\ufeff${CLEAN}`) },
    'in UTF-16, little-endian': { bytes: utf16(`\ufeff${CLEAN}`) },
    'in UTF-16, big-endian, mislabelled': {
      bytes: utf16(`\ufeff${CLEAN}`, true),
      type: 'text/mapml; charset=utf-8',
    },
    'in a declared legacy encoding': {
      bytes: latin1(`<?xml version="1.0" encoding="ISO-8859-1"?>${CLEAN}`),
    },
    'in an encoding that the header gives': {
      bytes: latin1(CLEAN.replace('É', '\x83').replaceAll('é', '\x8e')),
      type: 'text/plain; charset=macintosh',
    },
    'with old Mac line ends': { body: CLEAN.replaceAll('\n', '\r') },
    'served as JSON': { body: CLEAN, type: 'application/json' },
    'with no namespace, a doctype and a comment': {
      body: `<!DOCTYPE mapml><!-- <b> -->${CLEAN.replace(/ xmlns="[^"]*"/, '')}`,
    },
    'with a slash after its namespace': { body: CLEAN.replace('xhtml"', 'xhtml/"') },
    'typed like HTML': {
      body: CLEAN.replace('&amp; thé', '& th&eacute;&nbsp;<br>')
        .replace('"gcrs"/>', 'gcrs>')
        .replace('</td></tr>', '')
        .replace('class="a"', 'class=a hidden'),
    },
    'in upper case': {
      body: CLEAN.replace(/<\/?[\w-]+| (name|content)=/g, (tag) => tag.toUpperCase()),
    },
    'with CDATA and a self-closed div': {
      body: CLEAN.replace('Café &amp; thé', '<div style="color:red"/><![CDATA[Café & thé]]>'),
    },
    'with no prefixes': { body: CLEAN.replaceAll('map-', '').replaceAll('mapml-', 'mapml') },
    'with exponents, pairs and a typographic minus': {
      body: CLEAN.replace('-75.5 45.25\n-74 46', '−7.55E1,45.25\t-74,4.6e+01'),
    },
    'with commas between its positions': {
      body: CLEAN.replace('-75.5 45.25\n-74 46', '-75.5 45.25, -74 46'),
    },
  })) {
    it(`${name} gives the same features`, async () => {
      expect((await load(route)).mapml2geojson()).to.eql(EXPECTED);
    });
  }

  it('of several megabytes keeps every character, in any encoding, and has its faults placed by line', async () => {
    // Three such runs of two-byte letters put a character astride some multiple of a megabyte, wherever they start.
    const names = ['a', 'bb', 'c'].map((start) => start + 'é'.repeat(600_000));
    const text = mapml(
      names
        .map((name) =>
          BODY.replace('Café &amp; thé', `<div style="color:red"/>${name}`).replace(
            '<map-geometry>',
            '<map-featurecaption/><map-geometry>',
          ),
        )
        .join('\n'),
    );
    for (const route of [
      { body: text },
      { body: `\ufeff${text}` },
      { bytes: latin1(text), type: 'text/mapml; charset=latin1' },
    ]) {
      expect(
        (await load(route))
          .mapml2geojson()
          .features.map(({ properties }, index) => properties.name === names[index]),
      ).to.eql([true, true, true]);
    }
    await load({ body: text.replace('</map-feature></map-body>', '</map-body>') }).catch(() => {});
    await message(/<map-feature> is still open at line 12;/);
  });

  it('is reported wherever it is cut off', async () => {
    for (const length of [
      0,
      30,
      120,
      CLEAN.indexOf('45.25'),
      CLEAN.indexOf('</map-body>'),
      CLEAN.length - 3,
    ]) {
      expect(
        await load({ body: CLEAN.slice(0, length) }).catch((error) => error.message),
        `cut at ${length}`,
      ).to.match(length ? /cut off|not MapML/ : /it is empty/);
      await message(/could not load/);
    }
  });

  for (const [text, cause] of [
    ['45,5 -75,25', /commas .* could be decimal marks or separators/],
    ['45.4 -123.1', /axes look swapped; write longitude first/],
    ['-8426573 5688123', /look like metres; if so, say cs="pcrs"/],
  ]) {
    it(`says what is wrong with the coordinates "${text}"`, async () => {
      await built(layer(place('point', text)));
      await message(cause);
    });
  }

  it('explains once why it draws nothing', async () => {
    for (const [body, reason] of [
      ['', /its document has no features, tiles or extents/],
      [ZXY + link('tile', '{z}'), /outside any extent/],
      [
        '<map-extent units="OSMTILE" checked=""/><map-extent units="OSMTILE"/>',
        /has no <map-link>/,
      ],
    ]) {
      await load(mapml(body));
      $('map-viewer').zoom = 4;
      await $('map-viewer').whenRendered();
      expect(takeMessages().map((text) => reason.test(text))).to.eql([true]);
    }
  });
});

describe('what servers write', () => {
  it('GeoServer: a layer with its projection in a header meta, a licence with no link, and odd inputs', async () => {
    const images = await imageFolder(RED);
    const input = (name, axis, position) =>
      `<map-input name="${name}" type="location" rel="map" units="pcrs" axis="${axis}" position="${position}" min="-1.15E7" max="1.15E7"/>`;
    const head = `<map-base href="${images}"/><map-meta http-equiv="Content-Type" content="text/mapml;projection=OSMTILE"/><map-link rel="license" title="Open"/>`;
    const body = `<map-extent units="osmtile" checked="checked" hidden="hidden"><map-input name="z" type="zoom" min="1" max="9" value="18"/><map-input name="w" type="width" min="1" max="4079"/>
      ${input('x', 'easting', 'top-left')}${input('y', 'northing', 'top-left')}<map-select name="time"><map-option>2001</map-option></map-select><map-link rel="image" tref="wms?t={time}&amp;w={w}&amp;{x}{y}"/></map-extent>`;
    const element = await load(mapml(body, head), AT_ZOOM_2);
    await expectPixels($('map-viewer'), [200, 150, RED]);
    expect([boxOf(element.extent), (await requests(images))[0].split('&').slice(0, 2)]).to.eql([
      [-1.15e7, -1.15e7, 1.15e7, 1.15e7],
      ['wms?t=2001', 'w=400'],
    ]);
    expect($('map-viewer').shadowRoot.querySelector('.mapml-attribution li').textContent).to.equal(
      'Open',
    );
  });

  it('GeoServer: symbols, at an eighth of their r', async () => {
    const css =
      '.towns-r1-s1{r:160.0; well-known-name:square; fill:#000000; fill-opacity:1.0; stroke-width:0; stroke-dashoffset:0}';
    await load(
      mapml(place('point', '0 0', 'class="towns-r1-s1 towns-r2-s1"'), style(css)),
      AT_ZOOM_2,
    );
    expectClose((await screen($('map-viewer'))).boundsOf(BLACK), [190, 140, 210, 160], 1);
  });

  it('GeoServer: WFS in systems with no MapML grid, and decimal commas in a meta', async () => {
    const { gcrs, pcrs } = PROJ.CBMTILE[0];
    const metas = (projection, cs) =>
      `<map-meta name="projection" content="${projection}"/><map-meta name="cs" content="${cs}"/>`;
    for (const [head, numbers] of [
      [metas('MapML:EPSG:4269', 'gcrs'), gcrs],
      [metas('EPSG:3978', 'pcrs'), pcrs],
    ]) {
      const { extent } = (
        await load(
          mapml(place('linestring', [...numbers, ...numbers].join(' ')), head),
          'projection="WGS84" zoom="21"',
        )
      ).shadowRoot.lastChild;
      expectClose(
        [(boxOf(extent)[0] + boxOf(extent)[2]) / 2, (boxOf(extent)[1] + boxOf(extent)[3]) / 2],
        gcrs,
        1e-6,
      );
    }
    const commas =
      '<map-meta name="extent" content="top-left-longitude=-10,50,top-left-latitude=20,25,bottom-right-longitude=5,00,bottom-right-latitude=1,5"/>';
    expect(
      boxOf(
        (await load(mapml(place('linestring', '0 2 1 3'), commas), 'projection="WGS84"')).extent,
      ),
    ).to.eql([-10.5, 1.5, 5, 20.25]);
    await load(mapml(place('point', '1 2'), metas('EPSG:99999', 'pcrs')));
    await message(/coordinates are in EPSG:99999, which is not known here/);
  });

  it('MapServer: an unchecked extent, no zoom input, and a literal plus', async () => {
    const images = await imageFolder(RED);
    const tileInputs = ZXY.replaceAll('></map-input>', '/>');
    await load(
      mapml(
        `<map-extent units="WGS84">${tileInputs}<map-link rel="tile" tref="${images}?TILE={x}+{y}+{z}"/></map-extent>`,
      ),
      'projection="WGS84"',
    );
    await expectPixels($('map-viewer'), [200, 150, RED]);
    expect((await requests(images)).sort()).to.eql(['?TILE=0+0+0', '?TILE=1+0+0']);
  });

  it('older GDAL and pygeoapi: no prefixes, metres implied by an extent, and numbers straight in a point', async () => {
    const { gcrs, pcrs } = PROJ.OSMTILE[0];
    const table =
      '<table><caption>Feature properties</caption><tbody><tr><th>Property name</th><th>Property value</th></tr><tr><th scope="row">pop</th><td>7</td></tr></tbody></table>';
    const extent =
      '<extent units="OSMTILE"><input name="xmin" type="location" units="pcrs" axis="x" position="top-left" min="0" max="0"/></extent>';
    const element = await load(
      `<mapml><head/><body>${extent}<feature id="a.1"><properties>${table}</properties><geometry><point>${pcrs.join(' ')}</point></geometry></feature></body></mapml>`,
    );
    const [{ geometry, properties }] = element.mapml2geojson().features;
    expectClose(geometry.coordinates, gcrs, 1e-7);
    expect(properties).to.eql({ pop: '7' });
  });
});

describe('markup after a CMS', () => {
  const article = (gap = '') =>
    `Before.\n\n${viewerMarkup(
      `
  <map-layer checked>
    <map-style>
      .a { fill: red;${gap}
        fill-opacity: 1 }
    </map-style>
    <map-feature class="a">
      <map-geometry>
        <map-polygon>
          <map-coordinates>-20 -20 20 -20${gap}
            20 20
            -20 20</map-coordinates>
        </map-polygon>
      </map-geometry>
    </map-feature>
  </map-layer>
`,
      `${AT_ZOOM_2} style="position:absolute;left:0;top:0"`,
    )}\n\nAfter.`;
  const markdown = (text) =>
    new window.commonmark.HtmlRenderer().render(new window.commonmark.Parser().parse(text));
  const SQUARE = [
    [150, 100, RED],
    [250, 200, RED],
    [130, 150, WHITE],
  ];

  it('draws through the line breaks that WordPress adds', async () => {
    const html = autop(article());
    expect(html).to.contain('<br />');
    await expectPixels(mount(html), ...SQUARE);
  });

  it('gives the cure when WordPress has opened a paragraph that swallows the rest', async () => {
    await mount(autop(article('\n'))).whenRendered();
    await message(/text that belongs after the map is inside it.*blank lines/);
  });

  it('draws from Markdown, and gives the cure when blank lines have made a code block', async () => {
    await expectPixels(mount(markdown(article())), ...SQUARE);
    await mount(markdown(article().replace('</map-style>', '</map-style>\n'))).whenRendered();
    await message(/code block.*remove the blank lines/);
  });

  it('gives the cure when a paragraph has cut the map short', async () => {
    await mount(
      `<p>${viewerMarkup(layer(feature(box(0, 0, 9, 9), '', '<map-properties><h2>Name</h2></map-properties>')))}</p>`,
    ).whenRendered();
    await message(/no <map-geometry>\. The map is inside a <p>.*put the map in a <div>/);
  });

  it('undoes curled quotes, dashes and escapes in a style', async () => {
    const css = 'g &amp;gt; [data-k=”a”] { –tone: lime; fill: var(–tone); fill-opacity: 1 }';
    await expectPixels(
      await built(layer(style(css) + feature(box(150, 100, 250, 200), 'data-k="a"')), AT_ZOOM_2),
      [200, 150, LIME],
    );
  });

  it('sees through self-closed elements that swallowed their siblings', async () => {
    const images = await imageFolder(RED);
    const content = `<map-meta name="zoom" content="min=0,max=9"/><map-extent units="OSMTILE" checked>${ZXY.replaceAll('></map-input>', '/>')}<map-link rel="tile" tref="${images}{z}/{x}/{y}"/></map-extent>${feature(box(0, 0, 50, 50), solid('lime'))}`;
    await expectPixels(await built(layer(content), AT_ZOOM_2), [200, 150, RED], [25, 25, LIME]);
    expect($('map-input map-input map-link')).not.to.equal(null);
  });
});

describe('awkward GeoJSON', () => {
  const asFeature = (geometry) => ({ type: 'Feature', properties: null, geometry });

  it('with a legacy crs is converted, or refused with the cure', () => {
    const { gcrs, pcrs } = PROJ.CBMTILE[0];
    const inCrs = (name, position) =>
      M.geojson2mapml({
        ...asFeature({ type: 'Point', coordinates: position }),
        crs: { type: 'name', properties: { name } },
      });
    for (const [name, position] of [
      ['urn:ogc:def:crs:EPSG::3978', pcrs],
      ['urn:ogc:def:crs:OGC:1.3:CRS84', gcrs],
      ['EPSG:4326', gcrs],
    ])
      expectClose(
        inCrs(name, position).mapml2geojson().features[0].geometry.coordinates,
        gcrs,
        1e-7,
      );
    expect(() => inCrs('EPSG:2154', pcrs)).to.throw(
      /"EPSG:2154" is not a system known here; convert/,
    );
  });

  it('with heights, nulls, empty geometries and an unclosed ring draws what there is, quietly', async () => {
    const empties = ['Point', 'LineString', 'Polygon', 'MultiPolygon'].map((type) => ({
      type,
      coordinates: [],
    }));
    const json = {
      type: 'FeatureCollection',
      features: [
        null,
        ...empties,
        { type: 'GeometryCollection', geometries: [] },
        {
          type: 'Polygon',
          coordinates: [
            [
              [-20, -20, 5],
              [20, -20, 5],
              [20, 20, 5],
              [-20, 20, 5],
            ],
          ],
        },
      ].map(asFeature),
    };
    const css = style('path { fill: red; fill-opacity: 1 }');
    const viewer = await built('', AT_ZOOM_2);
    viewer.geojson2mapml(json).insertAdjacentHTML('beforeend', css);
    await expectPixels(viewer, [150, 100, RED]);
    await expectPixels(
      await built(
        layer(
          css,
          `src="${await served({ type: 'application/json', body: JSON.stringify(json) })}"`,
        ),
        AT_ZOOM_2,
      ),
      [150, 100, RED],
    );
  });

  it('that crosses the antimeridian takes the short way, while a frame round the world does not', async () => {
    const shapes =
      place('polygon', '170 -10 -170 -10 -170 10 170 10', solid('red')) +
      place('linestring', '175 40 -175 40', 'style="stroke:#000;stroke-width:6"');
    const viewer = await drawn(layer(shapes), 'projection="WGS84" zoom="0" width="600"');
    await expectPixels(
      viewer,
      [50, 150, RED],
      [550, 150, RED],
      [300, 150, WHITE],
      [48, 93, BLACK],
      [552, 93, BLACK],
      [300, 93, WHITE],
    );
    viewer.innerHTML = layer(
      `<map-feature ${solid('lime')}><map-geometry><map-polygon>${coordinates('-175 60 175 60 175 -60 -175 -60')}</map-polygon></map-geometry></map-feature>`,
    );
    await expectPixels(viewer, [300, 150, LIME]);
  });
});
