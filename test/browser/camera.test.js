/** No attribute turns or tilts a map, but an application can do both through the engine. */
import { click, drag } from './support/input.js';
import { AT_ZOOM_2, box, layer, named, point, solid, style, tiles } from './support/markup.js';
import { drawn, expect, expectClose, part, textOf } from './support/page.js';
import { BLUE, LIME, RED, expectPixels, isNear, screen } from './support/pixels.js';
import { imageFolder, reply } from './support/server.js';

/** Where MapLibre, which shares no arithmetic with our camera, puts a place. */
function enginePixel(viewer, location) {
  const { x, y } = viewer.engine.project(location);
  return [x, y];
}

async function tilted() {
  const images = await imageFolder(BLUE);
  // The tile north-east of 0, 0.
  await reply(`${images}2/2/1`, { png: { color: [...LIME, 255] } });
  const features =
    named('area', box(100, 160, 160, 200), solid('red')) +
    named('dot', point(136, 150), 'class="dot"');
  const css = style('.dot { --map-marker: square; fill: red; stroke: none }');
  const viewer = await drawn(layer(tiles(images)) + layer(css + features), AT_ZOOM_2);
  viewer.engine.jumpTo({ bearing: 30, pitch: 50 });
  await viewer.whenRendered();
  return viewer;
}

describe('a turned and tilted camera', () => {
  it('keeps image tiles, features and markers together, and fills the view with no seam', async () => {
    const viewer = await tilted();
    const at = (...location) => enginePixel(viewer, location);
    await expectPixels(
      viewer,
      [...at(2, 2), LIME],
      [...at(-2, 2), BLUE],
      [...at(2, -2), BLUE],
      [...at(-25, -10), RED],
      [...at(-22.5, 0), RED],
    );
    const isPale = ([red, green, blue]) => red > 20 && green > 20 && blue > 20;
    expect((await screen(viewer)).find(isPale)).to.eql([]);
    expectClose(viewer.convert([40, 30], 'gcrs', 'map'), at(40, 30), 0.05);
    expectClose(viewer.convert(at(40, 30), 'map', 'gcrs'), [40, 30], 0.05);
  });

  it('takes clicks and drags where things are seen', async () => {
    const viewer = await tilted();
    await drag(enginePixel(viewer, [10, 10]), [260, 140]);
    await viewer.whenRendered();
    expectClose(enginePixel(viewer, [10, 10]), [260, 140], 2);
    const pixel = enginePixel(viewer, [-25, -10]);
    expect(isNear((await screen(viewer)).at(...pixel), RED)).to.equal(true);
    await click(pixel);
    expect(textOf(part(viewer, 'popup-content'))).to.equal('About area');
  });
});
