import { convert, getProjection } from '../../dist/crs.js';
import { ZXY, extent, layer, link, place, solid, style } from './support/markup.js';
import { built, drawn, expect, expectClose } from './support/page.js';
import { BLACK, RED, WHITE, isNear, screen } from './support/pixels.js';
import { requests, served } from './support/server.js';

const PROJ = await (await fetch('/test/fixtures/proj.json')).json();

describe('placement', () => {
  for (const name of ['OSMTILE', 'WGS84', 'CBMTILE', 'APSTILE']) {
    const { maxZoom, resolutions, origin } = getProjection(name);
    const { gcrs, pcrs } = PROJ[name][0];

    /** Where PROJ's position falls in a viewer centred on it. */
    const expectedPixel = (zoom) =>
      [(pcrs[0] - origin[0]) / resolutions[zoom], (origin[1] - pcrs[1]) / resolutions[zoom]].map(
        (value, axis) => value - Math.round(value - [200, 150][axis]),
      );

    it(`draws a known place within a pixel in ${name}, at the shallowest and deepest levels`, async () => {
      const viewer = await built('', `projection="${name}" lon="${gcrs[0]}" lat="${gcrs[1]}"`);
      for (const zoom of [0, maxZoom]) {
        // A marker on the place, and a square 40 to 70 pixels east and 20 to 50 north of it.
        const corners = [
          [40, 20],
          [70, 20],
          [70, 50],
          [40, 50],
        ].flatMap(([dx, dy]) =>
          convert(
            [pcrs[0] + dx * resolutions[zoom], pcrs[1] + dy * resolutions[zoom]],
            'pcrs',
            'gcrs',
            { projection: name },
          ),
        );
        viewer.innerHTML = layer(
          style(
            '.dot { --map-marker: square; --map-marker-size: 10px; fill: #000; stroke: none }',
          ) +
            place('point', gcrs.join(' '), 'class="dot"') +
            place('polygon', corners.join(' '), solid('red')),
        );
        viewer.zoom = zoom;
        const pixels = await screen(viewer);
        const [x, y] = expectedPixel(zoom);
        expectClose(
          pixels.boundsOf((color) => isNear(color, BLACK, 127)),
          [x - 5, y - 5, x + 5, y + 5],
          1,
        );
        expectClose(
          pixels.boundsOf((color) => isNear(color, RED, 127)),
          [x + 40, y - 50, x + 70, y - 20],
          1,
        );
      }
    });

    it(`draws ${name} tiles pixel for pixel, in the right place`, async () => {
      const folder = await served({
        png: { color: [0, 0, 0, 255], checker: [255, 255, 255, 255] },
      });
      const viewer = await built(
        layer(extent(ZXY + link('tile', `${folder}{z}/{x}/{y}`), `units="${name}"`)),
        `projection="${name}" lon="${gcrs[0]}" lat="${gcrs[1]}" zoom="3"`,
      );
      // An odd size puts the centre on a half pixel.
      viewer.width = 401;
      for (const zoom of [3, 12, maxZoom]) {
        viewer.zoom = zoom;
        const pixels = await screen(viewer);
        const tcrs = [
          (pcrs[0] - origin[0]) / resolutions[zoom],
          (origin[1] - pcrs[1]) / resolutions[zoom],
        ];
        const [left, top] = [Math.round(tcrs[0] - 200.5), Math.round(tcrs[1] - 150)];
        expect(
          pixels.find((color, x, y) => !isNear(color, (left + x + top + y) % 2 ? WHITE : BLACK, 0))
            .length,
          `pixels off at level ${zoom}`,
        ).to.equal(0);
        expect(await requests(folder)).to.include(
          `${zoom}/${Math.floor(tcrs[0] / 256)}/${Math.floor(tcrs[1] / 256)}`,
        );
      }
    });
  }

  for (const scale of ['110m', '50m']) {
    it(`smears none of the ${scale} countries across the sea in any projection`, async () => {
      const { feature } = await import('topojson-client');
      const atlas = await (await fetch(`/node_modules/world-atlas/countries-${scale}.json`)).json();
      const { features } = feature(atlas, atlas.objects.countries);
      const awkward = features.filter(({ properties }) =>
        ['Russia', 'Fiji', 'Antarctica', 'China', 'India'].includes(properties.name),
      );
      const sea = [
        [-30, 67],
        [-100, 70],
        [-60, -16.5],
        [60, -16.5],
        [-20, 30],
        [-150, 30],
        [0, 89],
        [0, -50],
      ];
      const land = [
        [100, 62],
        [60, 60],
        [-177, 67],
        [175, 67],
        [80, 20],
        [100, 35],
        [82, 33],
        [88, 33],
      ];
      const viewer = await drawn('', 'zoom="1"');
      const countries = viewer.geojson2mapml({ type: 'FeatureCollection', features: awkward });
      countries.querySelector('[name=projection]').remove();
      countries.insertAdjacentHTML(
        'beforeend',
        style('path { fill: red; fill-opacity: 1; stroke: red; stroke-width: 1 }'),
      );
      viewer.style.cssText = 'display:block;width:800px;height:600px';
      for (const [projection, lat, lon, zoom] of [
        ['OSMTILE', 0, 0, 1],
        ['WGS84', 0, 0, 0],
        ['CBMTILE', 90, 0, 0],
        ['APSTILE', 90, 0, 2],
      ]) {
        Object.assign(viewer, { projection, lat, lon, zoom });
        const pixels = await screen(viewer);
        const check = (places, color) =>
          places
            .map((location) => viewer.convert(location, 'gcrs', 'map'))
            .filter(([x, y]) => x > 0 && y > 0 && x < 800 && y < 600)
            .map((pixel) => [...pixel, color]);
        const antarctica = lat
          ? []
          : [
              [-100, -82],
              [0, -80],
              [120, -75],
              [170, -84.9],
            ];
        pixels.expect(...check(sea, WHITE), ...check([...land, ...antarctica], RED));
        expect(check(sea, WHITE).length).to.be.above(4);
      }
    });
  }
});
