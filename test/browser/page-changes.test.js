/** A map must keep up when the page hides, moves or repoints its elements. */
import { press, tabInto } from './support/input.js';
import { AT_ZOOM_2, box, feature, layer, mapml, place, solid, style } from './support/markup.js';
import {
  $,
  $$,
  built,
  drawn,
  expect,
  mount,
  part,
  textOf,
  until,
  viewerMarkup,
} from './support/page.js';
import { LIME, RED, expectPixels } from './support/pixels.js';
import { arrival, folder, release, reply, served } from './support/server.js';

const square = (color) => feature(box(150, 100, 250, 200), solid(color));
const titled = (title) => served(mapml(square('red'), `<map-title>${title}</map-title>`));

describe('a map in a hidden tab', () => {
  it('fits a layer to the size that it has once shown', async () => {
    const markup = `<map-viewer style="display:block;width:780px;height:580px">${layer(place('polygon', '10 10 20 10 20 20'))}</map-viewer>`;
    mount(`<div>${markup}</div><div hidden>${markup}</div>`);
    const [shown, hidden] = $$('map-viewer');
    for (const viewer of [shown, hidden]) {
      await viewer.whenLayersReady();
      viewer.layers[0].zoomTo();
    }
    hidden.parentElement.hidden = false;
    await until(() => hidden.zoom === 6);
    expect([hidden.zoom, hidden.lat, hidden.lon]).to.eql([shown.zoom, shown.lat, shown.lon]);
  });
});

describe('a remote title', () => {
  it('shows in the property and the control, and leaves the author’s label alone', async () => {
    const viewer = await drawn(
      layer('', `label="Mine" src="${await titled('Theirs')}"`),
      'controls',
    );
    const element = $('map-layer');
    await until(() => textOf(part(viewer, 'layer-row')).includes('Theirs'));
    expect([element.label, element.getAttribute('label')]).to.eql(['Theirs', 'Mine']);
    element.src = await served(mapml(square('red')));
    await viewer.whenRendered();
    expect(element.label).to.equal('Mine');
  });

  it('is written to a layer with no label, and goes when its source does', async () => {
    const viewer = await drawn(layer('', `src="${await titled('First')}"`));
    const element = $('map-layer');
    expect(element.getAttribute('label')).to.equal('First');
    element.src = await served(mapml(square('red')));
    await viewer.whenRendered();
    expect([element.label, element.getAttribute('label')]).to.eql(['Layer', 'Layer']);
  });
});

describe('a refreshing layer', () => {
  it('goes on when it is moved to another map while a request is out', async () => {
    const src = await served(mapml(square('red')));
    mount(viewerMarkup('', AT_ZOOM_2) + viewerMarkup(layer('', `src="${src}"`), AT_ZOOM_2));
    const [to, from] = $$('map-viewer');
    await from.whenRendered();
    await reply(src, { body: mapml(square('red')), hold: true });
    $('map-layer').refresh = 0.2;
    await arrival(src, 2);
    to.append($('map-layer'));
    from.remove();
    await to.whenReady();
    await reply(src, { body: mapml(square('lime')) });
    await release(src);
    await arrival(src, 4);
    await expectPixels(to, [200, 150, LIME]);
  });
});

describe('an @import', () => {
  it('keeps a semicolon in its URL', async () => {
    const url = folder();
    await reply(`${url}css?wght=400;700`, {
      type: 'text/css',
      body: 'path { fill: red; fill-opacity: 1 }',
    });
    const content =
      style(`@import url("${url}css?wght=400;700");`) + feature(box(150, 100, 250, 200));
    await expectPixels(await drawn(layer(content), AT_ZOOM_2), [200, 150, RED]);
  });
});

describe('the page', () => {
  it('does not scroll for Space on the map', async () => {
    const viewer = await built('', AT_ZOOM_2);
    viewer.after(Object.assign(document.createElement('div'), { style: 'height:3000px' }));
    await viewer.whenRendered();
    await tabInto(viewer);
    let keydown;
    addEventListener('keydown', (event) => (keydown = event), { capture: true, once: true });
    await press('Space');
    expect([keydown.key, keydown.defaultPrevented, scrollY]).to.eql([' ', true, 0]);
  });
});
