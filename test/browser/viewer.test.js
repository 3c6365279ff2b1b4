import { AT_ZOOM_2, box, feature, layer, place, solid } from './support/markup.js';
import {
  $,
  boxOf,
  built,
  drawn,
  expect,
  expectClose,
  message,
  mount,
  once,
  record,
  until,
  viewerMarkup,
} from './support/page.js';
import { RED, WHITE, expectPixels } from './support/pixels.js';

const RED_BOX = layer(feature(box(180, 130, 220, 170), solid('red')));
const sizeOf = (viewer) =>
  ['horizontal', 'vertical'].map((axis) =>
    Math.round(
      viewer.extent.bottomRight.tcrs[viewer.zoom][axis] -
        viewer.extent.topLeft.tcrs[viewer.zoom][axis],
    ),
  );

describe('<map-viewer>', () => {
  it('has the documented defaults, under either name', async () => {
    for (const tag of ['map-viewer', 'mapml-viewer']) {
      const viewer = mount(`<${tag}><p>Fallback</p></${tag}>`);
      await viewer.whenReady();
      expect(viewer).to.be.instanceOf(MapML.HTMLMapmlViewerElement);
      expect([
        viewer.lat,
        viewer.lon,
        viewer.zoom,
        viewer.projection,
        viewer.width,
        viewer.height,
        viewer.controls,
        viewer.static,
      ]).to.eql([0, 0, 0, 'OSMTILE', 300, 150, false, false]);
      expect([
        viewer.offsetWidth,
        viewer.offsetHeight,
        viewer.role,
        getComputedStyle(viewer).display,
      ]).to.eql([304, 154, 'application', 'inline-block']);
      expect($('p').getClientRects().length).to.equal(0);
    }
  });

  it('lets page CSS beat its size attributes', async () => {
    const viewer = await built();
    viewer.width = 500;
    expect(sizeOf(viewer)).to.eql([500, 300]);
    viewer.insertAdjacentHTML('afterend', '<style>map-viewer { width: 222px }</style>');
    expect([viewer.width, ...sizeOf(viewer)]).to.eql([222, 222, 300]);
  });

  it('gives its viewport as extent', async () => {
    const { extent } = await built('', AT_ZOOM_2);
    const metres = 40075016.68557849 / 1024;
    expectClose(boxOf(extent), [-200 * metres, -150 * metres, 200 * metres, 150 * metres], 1e-6);
    expectClose(
      boxOf(extent, 'gcrs'),
      [-70.3125, -46.558860303117, 70.3125, 46.558860303117],
      1e-9,
    );
    expect(extent.topLeft.tcrs).to.have.length(25);
    expect([extent.projection, extent.zoom]).to.eql(['OSMTILE', { minZoom: 0, maxZoom: 24 }]);
  });

  it('moves with zoomTo, updating its attributes at once and firing events in order', async () => {
    const viewer = await built('', 'lat="10" lon="20" zoom="3"');
    const events = record(
      viewer,
      'movestart',
      'move',
      'moveend',
      'map-moveend',
      'zoomstart',
      'zoom',
      'zoomend',
    );
    let zoomAtEnd;
    viewer.addEventListener('zoomend', () => (zoomAtEnd = viewer.getAttribute('zoom')));
    viewer.zoomTo(0, 0, 5);
    expect(['lat', 'lon', 'zoom'].map((name) => viewer.getAttribute(name))).to.eql(['0', '0', '5']);
    expect(events.map(({ type }) => type)).to.eql([
      'zoomstart',
      'movestart',
      'zoom',
      'move',
      'zoomend',
      'moveend',
      'map-moveend',
    ]);
    expect([zoomAtEnd, events[0].detail.target]).to.eql(['5', viewer]);
    viewer.zoomTo(45.5, -75.25, 2.5);
    expect([viewer.lat, viewer.lon, viewer.zoom]).to.eql([45.5, -75.25, 5]);
    expect(() => viewer.zoomTo('north', 0)).to.throw(/expected a latitude/);
  });

  it('fits a box with zoomToExtent', async () => {
    const viewer = await built('', 'projection="WGS84"');
    // 20 degrees is 228 px at level 3, and 455 px at level 4.
    viewer.zoomToExtent(0, 10, 20, 20);
    expect([viewer.lon, viewer.lat, viewer.zoom]).to.eql([10, 15, 3]);
  });

  it('makes one move of all the writes in a task', async () => {
    const viewer = await drawn(RED_BOX, AT_ZOOM_2);
    const moves = record(viewer, 'moveend');
    viewer.lat = 0;
    viewer.setAttribute('lon', '-11.25');
    viewer.zoom = 3;
    viewer.zoom = 7.5;
    await expectPixels(viewer, [264, 150, RED], [226, 112, RED], [222, 150, WHITE]);
    expect([moves.length, viewer.lon, viewer.zoom]).to.eql([1, -11.25, 3]);
  });

  it('changes projection, keeping its place and level', async () => {
    const viewer = await drawn(
      layer(place('polygon', '-77 44 -73 44 -73 47 -77 47', solid('red'))),
      'lat="45" lon="-75" zoom="3"',
    );
    viewer.projection = 'cbmtile';
    await once(viewer, 'map-projectionchange');
    expect([
      viewer.projection,
      viewer.extent.projection,
      viewer.lat,
      viewer.lon,
      viewer.zoom,
    ]).to.eql(['CBMTILE', 'CBMTILE', 45, -75, 3]);
    await expectPixels(viewer, [200, 145, RED], [100, 145, WHITE]);
  });

  it('keeps properties that were set before it was upgraded', async () => {
    const inert = document.implementation.createHTMLDocument();
    const viewer = Object.assign(inert.createElement('map-viewer'), {
      lat: 12,
      zoom: 4,
      controls: true,
    });
    viewer.append(
      Object.assign(inert.createElement('map-layer'), {
        checked: true,
        opacity: 0.5,
        label: 'Early',
      }),
    );
    mount('<div></div>').append(viewer);
    await viewer.whenLayersReady();
    expect(['lat', 'zoom', 'controls'].map((name) => viewer.getAttribute(name))).to.eql([
      '12',
      '4',
      '',
    ]);
    expect(
      ['checked', 'opacity', 'label'].map((name) => viewer.layers[0].getAttribute(name)),
    ).to.eql(['', '0.5', 'Early']);
  });

  it('follows its box out of a hidden tab and through flex and grid layouts', async () => {
    const viewer = mount(
      `<div hidden><map-viewer ${AT_ZOOM_2} frameborder="0" style="flex:1">${RED_BOX}</map-viewer></div>`,
    );
    await viewer.whenRendered();
    expect(viewer.engine).to.equal(null);
    const tab = viewer.parentElement;
    tab.style.cssText = 'display:flex;width:600px;height:200px';
    await once(viewer, 'enginechange');
    await expectPixels(viewer, [282, 82, RED], [318, 118, RED], [277, 100, WHITE]);
    tab.style.cssText = 'display:grid;grid-template-columns:1fr 1fr;width:400px;height:400px';
    await once(viewer, 'moveend');
    await expectPixels(viewer, [82, 182, RED], [118, 218, RED], [100, 177, WHITE]);
    expect(sizeOf(viewer)).to.eql([200, 400]);
  });

  it('inherits no page styles, but does hide with its parent', async () => {
    const viewer = mount(
      `<div style="font:italic 40px serif;color:red;letter-spacing:9px;text-align:right;cursor:wait">${viewerMarkup('', 'controls')}</div>`,
    );
    await viewer.whenReady();
    const scale = getComputedStyle(viewer.shadowRoot.querySelector('[part=scale]'));
    expect([
      scale.fontStyle,
      scale.fontSize,
      scale.letterSpacing,
      scale.textAlign,
      scale.cursor,
    ]).to.eql(['normal', '14px', 'normal', 'start', 'auto']);
    viewer.parentElement.style.visibility = 'hidden';
    expect(scale.visibility).to.equal('hidden');
  });

  it('has an engine while it runs, keeps it when moved, and rebuilds after being detached', async () => {
    const viewer = mount(viewerMarkup(RED_BOX, AT_ZOOM_2));
    expect(viewer.engine).to.equal(null);
    await viewer.whenRendered();
    const { engine, parentElement } = viewer;
    expect(engine.getZoom()).to.equal(1);
    parentElement.append(viewer);
    await viewer.whenRendered();
    expect(viewer.engine).to.equal(engine);
    viewer.remove();
    await engine.once('remove');
    expect([viewer.engine, viewer.extent]).to.eql([null, null]);
    viewer.zoomTo(0, 22.5);
    parentElement.append(viewer);
    await expectPixels(viewer, [136, 150, RED], [200, 150, WHITE]);
  });

  it('follows an application that moves the engine', async () => {
    const viewer = await drawn(RED_BOX, AT_ZOOM_2);
    viewer.engine.easeTo({ center: [10, 20], zoom: 3, duration: 60 });
    await once(viewer, 'moveend');
    expectClose([viewer.lon, viewer.lat, viewer.zoom], [10, 20, 4], 1e-6);
  });

  it('lists both kinds of layer live, and fires load and layerchange', async () => {
    const viewer = mount(viewerMarkup('<map-layer checked></map-layer><layer- id="old"></layer->'));
    const { layers } = viewer;
    await once(viewer, 'load');
    expect([layers.length, layers.item(1).id]).to.eql([2, 'old']);
    layers[1].checked = true;
    expect((await once(viewer, 'layerchange')).detail.layer).to.equal($('#old'));
    layers[0].remove();
    expect([...layers]).to.eql([$('#old')]);
  });

  it('takes its name from map-caption unless it has one', async () => {
    const viewer = await built('<map-caption>Ottawa</map-caption>');
    expect(viewer.ariaLabel).to.equal('Ottawa');
    $('map-caption').textContent = 'Hull';
    await until(() => viewer.ariaLabel === 'Hull');
    $('map-caption').remove();
    expect(viewer.ariaLabel).to.equal(null);
    expect(
      (await built('<map-caption>Ottawa</map-caption>', 'aria-label="Mine"')).ariaLabel,
    ).to.equal('Mine');
  });

  it('reports a coordinate that is not a number, and still starts', async () => {
    const viewer = await built('', 'lat="45,4" lon="-75"');
    await message(/<map-viewer>: lat="45,4" is ignored; expected a number/);
    expect(viewer.lon).to.equal(-75);
  });

  it('is unharmed by a second copy of the script', async () => {
    const second = await import('../../dist/mapml.js?again');
    const old = await import('../../dist/mapml-viewer.js');
    expect([second.geojson2mapml, old.M]).to.eql([window.geojson2mapml, window.M]);
    await expectPixels(await built(RED_BOX, AT_ZOOM_2), [200, 150, RED]);
  });
});
