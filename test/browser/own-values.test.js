/** Colours, widths and opacities that each feature has of its own. */
import { hover } from './support/input.js';
import { AT_ZOOM_2, box, feature, layer, line, named, point, style } from './support/markup.js';
import { $, $$, drawn, expect, replaceMember } from './support/page.js';
import { BLACK, BLUE, LIME, RED, WHITE, expectPixels, over, screen } from './support/pixels.js';
import { served } from './support/server.js';

const colorOf = (i) => [i % 256, (37 * i) % 256, Math.floor(i / 256) * 40];
const hex = (color) => `#${color.map((value) => value.toString(16).padStart(2, '0')).join('')}`;
const cellOf = (i) => [8 * (i % 50), 8 * Math.floor(i / 50)];

/** Counts the times that the browser is asked for a path's style. */
function countLookups() {
  const counter = { count: 0 };
  const original = getComputedStyle;
  replaceMember(window, 'getComputedStyle', (element, ...rest) => {
    counter.count += Number(element.localName === 'path');
    return original(element, ...rest);
  });
  return counter;
}

describe('a feature’s own values', () => {
  it('colour 1,500 polygons or markers exactly, with a handful of questions to CSS', async () => {
    const cells = Array.from({ length: 1500 }, (_, i) => i);
    const degrees = (x, y) => [
      ((x - 200) * 360) / 1024,
      (Math.atan(Math.sinh(((150 - y) * Math.PI) / 512)) * 180) / Math.PI,
    ];
    const asJson = (i, [x, y] = cellOf(i)) => ({
      type: 'Feature',
      properties: { fill: hex(colorOf(i)), 'fill-opacity': 1 },
      geometry: {
        type: 'Polygon',
        coordinates: [[degrees(x, y), degrees(x + 8, y), degrees(x + 8, y + 8), degrees(x, y + 8)]],
      },
    });
    const body = JSON.stringify({
      type: 'FeatureCollection',
      features: cells.map((i) => asJson(i)),
    });
    const css = style('path { stroke: none; --map-marker: square; --map-marker-size: 6px }');
    const marker = (i, [x, y] = cellOf(i)) =>
      feature(point(x + 4, y + 4), `style="fill: rgb(${colorOf(i)})"`);
    const lookups = countLookups();
    for (const content of [
      layer(css, `src="${await served({ type: 'application/geo+json', body })}"`),
      layer(css + cells.map((i) => marker(i)).join('')),
    ]) {
      const checks = cells.map((i) => [...cellOf(i).map((edge) => edge + 4), colorOf(i), 1]);
      await expectPixels(await drawn(content, AT_ZOOM_2), ...checks);
    }
    expect(lookups.count).to.be.within(2, 10);
  });

  it('stand where the cascade puts them', async () => {
    const at = (i, attributes) => feature(box(10 + 50 * i, 10, 50 + 50 * i, 50), attributes);
    const css =
      'path { fill-opacity: 1; stroke: none } .rule { fill: lime } .strong { fill: blue !important } .faint { opacity: 0.5 }';
    const features = [
      'fill="#f00"',
      'fill="#f00" class="rule"',
      'style="fill:#f00" class="rule"',
      'style="fill:#f00" class="strong"',
      'style="fill:#ff000080;fill-opacity:0.5" class="faint"',
      'style="fill:hsl(120 100% 50%)" fill="#f00"',
    ];
    const viewer = await drawn(
      layer(style(css) + features.map((text, i) => at(i, text)).join('')),
      AT_ZOOM_2,
    );
    const expectFills = (...colors) =>
      expectPixels(viewer, ...colors.map((color, i) => [30 + 50 * i, 30, color]));
    await expectFills(RED, LIME, RED, BLUE, over(RED, 0.125), LIME);
    $('map-style').append('.faint { opacity: 1 } [fill="#f00"] { fill: black }');
    $$('map-feature')[2].setAttribute('style', 'fill:#00f');
    await expectFills(BLACK, BLACK, BLUE, BLUE, over(RED, 0.25), LIME);
  });

  it('set widths, and dashes keep their length whatever the width', async () => {
    const road = (y, width, color) =>
      feature(line(20, y, 180, y), `stroke="${color}" stroke-width="${width}"`);
    const viewer = await drawn(
      layer(style('path { stroke-linecap: butt }') + road(30, 4, '#f00') + road(80, 20, '#00f')),
      AT_ZOOM_2,
    );
    let pixels = await screen(viewer);
    expect([pixels.boundsOf(RED), pixels.boundsOf(BLUE)]).to.eql([
      [20, 28, 180, 32],
      [20, 70, 180, 90],
    ]);
    $('map-style').append('path { stroke-dasharray: 20 20 }');
    pixels = await screen(viewer);
    for (const [y, color] of [
      [30, RED],
      [80, BLUE],
    ])
      pixels.expect([30, y, color], [50, y, WHITE], [70, y, color], [90, y, WHITE]);
  });

  it('show on a hovered feature too', async () => {
    const css = style('path { fill-opacity: 1 } path:hover { fill-opacity: 0.5 }');
    const viewer = await drawn(
      layer(css + named('a', box(20, 20, 120, 120), 'fill="#f00"')),
      AT_ZOOM_2,
    );
    await hover([100, 30]);
    await expectPixels(viewer, [40, 100, over(RED, 0.5)]);
    await hover([300, 200]);
    await expectPixels(viewer, [40, 100, RED]);
  });
});

describe('a change of class or style on an ancestor', () => {
  it('asks CSS again only if a paint depends on it', async () => {
    const css = style('.a { fill: var(--land, red); fill-opacity: 1 }');
    const inline = feature(box(120, 20, 200, 100), 'style="fill:var(--sea, red);fill-opacity:1"');
    const viewer = await drawn(
      layer(css + feature(box(20, 20, 100, 100), 'class="a"') + inline),
      AT_ZOOM_2,
    );
    const lookups = countLookups();
    viewer.parentElement.className = 'scrolled';
    viewer.style.setProperty('--unused', '1');
    await viewer.whenRendered();
    viewer.parentElement.className = '';
    expect(lookups.count).to.equal(0);
    viewer.style.setProperty('--land', 'lime');
    await expectPixels(viewer, [60, 60, LIME], [160, 60, RED]);
    viewer.style.setProperty('--sea', 'blue');
    await expectPixels(viewer, [60, 60, LIME], [160, 60, BLUE]);
    $('map-style').append(':host(.night) .a { fill: black }');
    await viewer.whenRendered();
    viewer.className = 'night';
    await expectPixels(viewer, [60, 60, BLACK]);
  });
});
