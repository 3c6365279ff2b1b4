/** Each test names the internals of MapLibre that one file in `render/engine/patches/` relies on. */
import { AT_ZOOM_2, box, feature, layer, style } from './support/markup.js';
import { $, drawn, expect } from './support/page.js';
import { BLUE, LIME, RED, WHITE, expectPixels } from './support/pixels.js';

const STYLE = 'path { fill-opacity: 1; stroke: none } .a { fill: red } .b { fill: blue }';
const square = (left, name) => feature(box(left, 20, left + 30, 50), `class="${name}"`);

/** Only a large batch is restyled by feature state. */
const CROWD = feature(box(300, 200, 302, 202), 'class="b"').repeat(5000);

/** A viewer, and the engine's record of its north-west tile, which has just been loaded again. */
async function withTile() {
  const viewer = await drawn(
    layer(style(STYLE) + CROWD + square(20, 'a') + square(60, 'b')),
    AT_ZOOM_2,
  );
  const loaded = [];
  viewer.engine.on('sourcedata', (event) => event.tile && loaded.push(event));
  $('map-layer').insertAdjacentHTML('beforeend', square(100, 'a'));
  await viewer.whenRendered();
  const { tile, sourceId } = loaded.find((event) => Object.keys(event.tile.buckets).length);
  return { viewer, tile, source: viewer.engine.getSource(sourceId) };
}

describe('live-source', () => {
  it('finds the methods that it wraps, and the worker that it takes from a tile', async () => {
    const { tile, source } = await withTile();
    const inherited = Object.getPrototypeOf(source);
    expect([inherited.loadTile, inherited.loaded].map((method) => typeof method)).to.eql([
      'function',
      'function',
    ]);
    expect(tile.actor, 'the engine gives a loaded tile its worker again').to.be.an('object');
  });

  it('ends with the last edit, though style and data change while tiles are loading', async () => {
    const { viewer } = await withTile();
    for (let left = 110; left <= 160; left += 10) {
      $('map-layer').lastChild.outerHTML = square(left, 'a');
      $('map-style').textContent = `${STYLE} .b { stroke: ${left % 20 ? 'none' : 'black'} }`;
      await new Promise(requestAnimationFrame);
    }
    await expectPixels(viewer, [185, 35, RED], [155, 35, WHITE]);
  });
});

describe('shared-state', () => {
  it('works out a new colour for one feature of a group, and copies it to the rest', async () => {
    const { viewer, tile } = await withTile();
    const arrays = Object.values(tile.buckets).flatMap((bucket) =>
      Object.values(bucket.programConfigurations.programConfigurations),
    );
    expect(arrays.length).to.be.above(0);
    expect(arrays.every((each) => Object.hasOwn(each, 'updatePaintArrays'))).to.equal(true);
    const reloads = [];
    viewer.engine.on('sourcedata', (event) => event.tile && reloads.push(event));
    $('map-style').textContent = `${STYLE} .a { fill: lime }`;
    await expectPixels(viewer, [35, 35, LIME], [75, 35, BLUE], [115, 35, LIME]);
    expect(reloads.length).to.equal(0);
    const binders = arrays.flatMap((each) => Object.values(each.binders));
    const byState = binders.find(({ expression }) => expression?.isStateDependent);
    expect(byState.paintVertexArray.float32).to.be.instanceOf(Float32Array);
  });
});
