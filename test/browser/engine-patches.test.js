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

  it('is asked whether it has a tile, and so loads none that would be empty', async () => {
    const viewer = await drawn(layer(style(STYLE) + square(20, 'a')), AT_ZOOM_2);
    const loaded = new Set();
    viewer.engine.on('sourcedata', ({ tile }) => tile && loaded.add(String(tile.tileID.canonical)));
    $('map-layer').insertAdjacentHTML('beforeend', square(60, 'a'));
    await viewer.whenRendered();
    expect([...loaded]).to.eql(['1/0/0']);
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

describe('skipped-frames', () => {
  it('leaves out the first of the two frames that the engine gives to a new style', async () => {
    const { viewer } = await withTile();
    const gl = viewer.engine.getCanvas().getContext('webgl2');
    const hasDrawn = [false];
    const drawElements = gl.drawElements.bind(gl);
    gl.drawElements = (...parameters) => (
      (hasDrawn[hasDrawn.length - 1] = true),
      drawElements(...parameters)
    );
    viewer.engine.on('render', () => hasDrawn.push(false));
    viewer.engine.addLayer({ id: 'extra', type: 'background', layout: { visibility: 'none' } });
    await viewer.engine.once('idle');
    expect(hasDrawn.slice(0, -1)).to.eql([false, true]);
  });
});

describe('tile-preparer', () => {
  it('has the tiles of a large scene uploaded, and their shaders linked, between frames', async () => {
    const viewer = await drawn(layer(style(STYLE)), `${AT_ZOOM_2} loading="eager"`);
    const { painter } = viewer.engine;
    const gl = viewer.engine.getCanvas().getContext('webgl2');
    const render = painter.render;
    let isInFrame = false;
    painter.render = (...parameters) => (
      (isInFrame = true),
      render(...parameters),
      (isInFrame = false)
    );
    const between = new Set();
    for (const name of ['bufferData', 'linkProgram']) {
      const call = gl[name].bind(gl);
      gl[name] = (...parameters) => (isInFrame || between.add(name), call(...parameters));
    }
    $('map-layer').insertAdjacentHTML('beforeend', CROWD + square(20, 'a'));
    await expectPixels(viewer, [35, 35, RED]);
    expect([...between].sort()).to.eql(['bufferData', 'linkProgram']);
  });
});
