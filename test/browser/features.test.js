import { accessibilityTree, click, drag, hover, press, tabInto, tap } from './support/input.js';
import {
  AT_ZOOM_2,
  ZXY,
  box,
  coordinates,
  extent,
  feature,
  layer,
  line,
  link,
  mapml,
  named,
  place,
  point,
  px,
  ring,
  solid,
  style,
} from './support/markup.js';
import {
  $,
  $$,
  drawn,
  expect,
  expectClose,
  focused,
  message,
  once,
  part,
  record,
  replaceMember,
  textOf,
  until,
} from './support/page.js';
import { LIME, WHITE, expectPixels } from './support/pixels.js';
import { arrival, served } from './support/server.js';

const popupText = (viewer) =>
  part(viewer, 'popup-content') && textOf(part(viewer, 'popup-content'));
const focusedName = (viewer) => focused(viewer)?.getAttribute('aria-label');
const spot = (name, x, y) => named(name, box(x - 8, y - 8, x + 8, y + 8));
const THREE =
  spot('far', 60, 230) +
  spot('near', 205, 160) +
  spot('middle', 260, 200) +
  spot('outside', 600, 150);

describe('features under the pointer', () => {
  it('picks the topmost, through holes and through features with no properties', async () => {
    const holed = `<map-polygon>${ring(100, 180, 300, 290)}${ring(180, 240, 220, 280)}</map-polygon>`;
    const viewer = await drawn(
      layer(named('low', box(20, 180, 340, 295))) +
        layer(named('high', holed) + feature(box(0, 0, 400, 300))),
      AT_ZOOM_2,
    );
    for (const [at, text] of [
      [[130, 260], 'About high'],
      [[200, 275], 'About low'],
      [[10, 290], null],
    ]) {
      await click(at);
      expect(popupText(viewer)).to.equal(text);
    }
  });

  it('hits a pin by its head, and a thin line by a finger that misses it @chromium', async () => {
    const viewer = await drawn(
      layer(
        named('area', box(150, 200, 330, 290)) +
          named('path', line(150, 260, 330, 260), 'style="stroke-width:1"') +
          named('pin', point(120, 290)),
      ),
      AT_ZOOM_2,
    );
    await click([120, 255]);
    expect(popupText(viewer)).to.equal('About pin');
    await click([250, 271]);
    expect(popupText(viewer)).to.equal('About area');
    await press('Escape');
    await tap([250, 271]);
    await until(() => popupText(viewer) === 'About path');
  });

  it('shows the caption as a tooltip, as text, until Esc', async () => {
    const viewer = await drawn(
      layer(
        feature(
          box(150, 100, 250, 200),
          '',
          '<map-featurecaption>&lt;b>Fish&lt;/b> <i>&amp; chips</i></map-featurecaption><map-properties></map-properties>',
        ),
      ),
      AT_ZOOM_2,
    );
    await hover([200, 150]);
    expect([
      part(viewer, 'tooltip').textContent,
      getComputedStyle(part(viewer, 'map')).cursor,
    ]).to.eql(['<b>Fish</b> & chips', 'pointer']);
    await press('Escape');
    expect(part(viewer, 'tooltip')).to.equal(null);
  });

  it('fires click on the feature, which can suppress the popup', async () => {
    const viewer = await drawn(layer(spot('a', 200, 250)), AT_ZOOM_2);
    const [own, bubbled] = [record($('#a'), 'click'), record($('map-layer'), 'click')];
    $('#a').addEventListener('click', (event) => event.originalEvent.stopPropagation(), {
      once: true,
    });
    await click([200, 250]);
    expect([
      own[0] instanceof PointerEvent,
      own[0].originalEvent.isTrusted,
      bubbled.length,
      popupText(viewer),
    ]).to.eql([true, true, 0, null]);
    $('#a').click();
    expect(popupText(viewer)).to.equal('About a');
    $('#a').click();
    expect([popupText(viewer), own.length]).to.eql([null, 3]);
  });

  it('fits a long popup into the map, follows edits, and closes when its feature goes', async () => {
    const viewer = await drawn(
      layer(
        feature(
          point(390, 50),
          'id="a"',
          `<map-properties>${'<p>A long paragraph of words about this place.</p>'.repeat(30)}</map-properties>`,
        ),
      ),
      AT_ZOOM_2,
    );
    $('#a').click();
    await viewer.whenRendered();
    const { left, top, right, bottom, width } = part(viewer, 'popup').getBoundingClientRect();
    expect(
      left >= 0 && top >= 0 && right <= 400 && bottom <= 300 && width <= 280,
      `${[left, top, right, bottom]}`,
    ).to.equal(true);
    expect(part(viewer, 'popup-content').offsetHeight).to.equal(100);
    $('map-properties').textContent = 'Short';
    await viewer.whenRendered();
    expect(popupText(viewer)).to.equal('Short');
    $('#a').remove();
    await viewer.whenRendered();
    expect([popupText(viewer), focused(viewer)]).to.eql([null, part(viewer, 'map')]);
  });

  it('zooms to a feature from its popup', async () => {
    const viewer = await drawn(
      layer(
        place('polygon', '10 -30 20 -30 20 -25', 'zoom="5"').replace(
          '<map-geometry>',
          '<map-properties>Here</map-properties><map-geometry>',
        ),
      ),
      AT_ZOOM_2,
    );
    $('map-feature').click();
    const zoomLink = part(viewer, 'popup').querySelector('a');
    expect(zoomLink.getAttribute('href')).to.match(/^#5,1(5|4\.9+\d*),-27\.\d+$/);
    await click(zoomLink);
    expectClose([viewer.zoom, viewer.lon], [5, 15], 1e-9);
    expect([popupText(viewer), location.hash]).to.eql([null, '']);
  });
});

describe('features by keyboard', () => {
  it('are one tab stop between the map and the controls, walked nearest first', async () => {
    const viewer = await drawn(layer(THREE), `${AT_ZOOM_2} controls`);
    const events = record($('#near'), 'focus', 'keydown', 'blur');
    await tabInto(viewer);
    const visited = [];
    for (const key of [
      'Tab',
      'ArrowRight',
      'ArrowDown',
      'ArrowRight',
      'ArrowLeft',
      'Tab',
      'Shift+Tab',
      'Escape',
    ]) {
      await press(key);
      visited.push(focusedName(viewer));
    }
    expect(visited).to.eql([
      'near',
      'middle',
      'far',
      'near',
      'far',
      'Zoom in',
      visited[6],
      'Interactive map',
    ]);
    expect(['near', 'far']).to.include(visited[6]);
    expect(events.slice(0, 3).map(({ type }) => type)).to.eql(['focus', 'keydown', 'blur']);
    expect(viewer.lon).to.equal(0);
  });

  it('have a role, a name and a state for screen readers @chromium', async () => {
    const viewer = await drawn(
      layer(
        spot('Pond', 200, 250) +
          feature(
            `<map-a href="#3,0,0">${box(20, 20, 40, 40)}</map-a>`,
            '',
            '<map-featurecaption>Gate</map-featurecaption>',
          ) +
          feature(box(60, 20, 80, 40)),
      ),
      AT_ZOOM_2,
    );
    $('#Pond').focus();
    const summary = async () =>
      (await accessibilityTree())
        .filter(({ name }) => /^(Pond|Gate|Feature|Interactive map)$/.test(name))
        .map(({ role, name, focused: hasFocus, expanded }) =>
          [role, name, hasFocus, expanded].join(),
        );
    expect(await summary()).to.include.members([
      'region,Interactive map,,',
      'button,Pond,true,false',
      'link,Gate,,',
      'image,Feature,,',
    ]);
    await press('Enter');
    expect(await summary()).to.include.members(['button,Pond,,true', 'dialog,Pond,,']);
    await press('Escape');
    $('#Pond').blur();
    expect(focused(viewer)).to.equal(part(viewer, 'map'));
  });

  it('get focus back from their popup, however it closes', async () => {
    const viewer = await drawn(layer(THREE), `${AT_ZOOM_2} controls`);
    const closers = [
      [['Escape'], 'middle'],
      [['Shift+Tab'], 'middle'],
      [Array(7).fill('Tab'), 'middle'],
      [['Tab', 'Tab', 'Enter'], 'Interactive map'],
      [['Tab', 'Tab', 'Tab', 'Enter'], 'near'],
      [[...Array(5).fill('Tab'), 'Enter'], 'Zoom in'],
    ];
    for (const [keys, name] of closers) {
      await tabInto(viewer);
      await press('Tab', 'ArrowRight', 'Space');
      expect([popupText(viewer), focused(viewer)]).to.eql([
        'About middle',
        part(viewer, 'popup-content'),
      ]);
      await press(...keys);
      expect([popupText(viewer), focusedName(viewer)], keys.join()).to.eql([null, name]);
      viewer.zoomTo(0, 0);
    }
  });

  it('can all be reached among 100,000, with few stand-ins', async function () {
    this.timeout(120_000);
    const viewer = await drawn(layer(''), AT_ZOOM_2);
    const dots = Array.from({ length: 100_000 }, (_, i) =>
      feature(
        `<map-linestring>${coordinates(px(200 + i / 1000, 150, 200 + i / 1000, 150.001))}</map-linestring>`,
        `id="f${i}"`,
      ),
    );
    $('map-layer').innerHTML = dots.join('');
    await viewer.whenRendered();
    await tabInto(viewer);
    await press('Tab', ...Array(120).fill('ArrowRight'));
    expect(focused(viewer).dataset.fid).to.equal('f120');
    await press('Escape', 'Tab', 'ArrowLeft');
    expect(focused(viewer).dataset.fid).to.equal('f99999');
    $('#f54321').focus();
    await press('ArrowRight');
    expect(focused(viewer).dataset.fid).to.equal('f54322');
    expect(viewer.shadowRoot.querySelectorAll('.mapml-feature').length).to.be.within(1, 103);
  });

  it('are listed by the feature index, and open by number', async () => {
    replaceMember(M.options, 'featureIndexOverlayOption', true);
    const viewer = await drawn(
      layer(
        Array.from({ length: 9 }, (_, i) => spot(`n${i}`, 200 + 2 * i, 150)).join('') +
          spot('away', 40, 40),
      ),
      AT_ZOOM_2,
    );
    await tabInto(viewer);
    const listed = () => textOf(part(viewer, 'feature-index'));
    expect(listed()).to.equal('1 n0 2 n1 3 n2 4 n3 5 n4 6 n5 7 n6 9 More results');
    await press('9');
    expect(listed()).to.equal('1 n7 2 n8 8 Previous results');
    await press('2');
    expect(popupText(viewer)).to.equal('About n8');
    viewer.zoomTo(-40, 60);
    await tabInto(viewer);
    await until(() => listed() === 'No features found');
  });
});

describe('<map-a>', () => {
  const linked = (attributes, inside = '') =>
    feature(`<map-a ${attributes}>${box(150.5, 100.5, 250.5, 200.5)}</map-a>`, '', inside);
  const destination = () =>
    served(
      mapml(
        place('polygon', '40 40 50 40 50 45 40 45', solid('lime')),
        '<map-title>There</map-title>',
      ),
    );
  const labels = () => $$('map-layer').map(({ label }) => label);

  it('moves the map for a fragment, does nothing else, and then looks visited', async () => {
    const viewer = await drawn(
      layer(linked('href="#2,-11.25,0"', '<map-properties>Hidden</map-properties>')),
      AT_ZOOM_2,
    );
    const clicks = record(viewer, 'preclick');
    await hover([200, 150]);
    expect(part(viewer, 'link-preview').textContent).to.equal('#2,-11.25,0');
    await drag([200, 150], [200, 170]);
    expect(viewer.lon).to.be.closeTo(0, 1e-9);
    await viewer.whenRendered();
    await click([200, 150]);
    await click([20, 20]);
    expect([viewer.lon, viewer.lat, popupText(viewer), clicks.length]).to.eql([-11.25, 0, null, 1]);
    await expectPixels(viewer, [230, 100, [108, 0, 162]]);
  });

  for (const [target, expected] of [
    ['_self', ['Below', 'There', 'Above']],
    ['_blank', ['Below', 'Here', 'Above', 'There']],
    ['_parent', ['There']],
  ]) {
    it(`loads a layer with target ${target}, and goes to it`, async () => {
      const viewer = await drawn(
        layer('', 'label="Below"') +
          layer(
            linked(`href="${await destination()}" target="${target}"`),
            'label="Here" opacity="0.9"',
          ) +
          layer('', 'label="Above"'),
        AT_ZOOM_2,
      );
      await Promise.all([once(viewer, 'moveend'), click([200, 150])]);
      expect([labels(), $('[label=There]').opacity, focused(viewer)]).to.eql([
        expected,
        target === '_self' ? 0.9 : 1,
        part(viewer, 'map'),
      ]);
      expectClose([viewer.lon, viewer.zoom], [45, 5], 1e-9);
    });
  }

  it('adds its layer once, however often a _blank link is followed', async () => {
    const link = linked(`href="${await destination()}" target="_blank" inplace`);
    const viewer = await drawn(layer(link, 'label="Here"'), AT_ZOOM_2);
    await Promise.all([once(viewer, 'layerchange'), click([200, 150])]);
    await viewer.whenRendered();
    viewer.layers[1].checked = false;
    await click([190, 140]);
    await until(() => viewer.layers[1].checked);
    expect(labels()).to.eql(['Here', 'There']);
  });

  it('goes to a fragment after loading, or stays if inplace, by keyboard too', async () => {
    const href = `${await destination()}#3,45,42`;
    const viewer = await drawn(layer(linked(`href="${href}" inplace`)), AT_ZOOM_2);
    await tabInto(viewer);
    await press('Tab', 'Enter');
    await expectPixels(viewer, [328, 15, LIME], [200, 150, WHITE]);
    viewer.innerHTML = layer(linked(`href="${href}"`));
    $('map-feature').click();
    await once(viewer, 'moveend');
    expect([viewer.zoom, viewer.lon, viewer.lat]).to.eql([3, 45, 42]);
  });

  it('opens a page in a new window or in this one, and never a script @chromium', async () => {
    const opened = [];
    replaceMember(window, 'open', (url) => opened.push(url));
    await drawn(layer(linked('href="/about" type="text/html" target="_blank"')), AT_ZOOM_2);
    await click([200, 150]);
    expect(opened).to.eql([`${location.origin}/about`]);
    for (const attributes of ['type="text/html"', 'target="_top"']) {
      // A page that answers 204 is asked for, but the browser stays where it is.
      const page = await served({ status: 204 });
      $('map-layer').innerHTML = linked(`href="${page}" ${attributes}`);
      $('map-feature').click();
      expect((await arrival(page))[0].headers['sec-fetch-mode']).to.equal('navigate');
    }
    $('map-layer').innerHTML = linked('href="javascript:throw 1" type="text/html"');
    $('map-feature').click();
    await message(/not followed; expected an http or https URL/);
  });

  it('inside coordinates is a part of its own, where the nearest link wins', async () => {
    const path = `${px(20, 250)} <map-a href="#2,1,0">${px(100, 250)} <map-a href="#2,2,0">${px(200, 250, 300, 250)}</map-a></map-a>`;
    const viewer = await drawn(
      layer(named('road', `<map-linestring>${coordinates(path)}</map-linestring>`)),
      AT_ZOOM_2,
    );
    await click([150, 250]);
    expect(viewer.lon).to.equal(1);
    await viewer.whenRendered();
    await click([250, 250]);
    expect([viewer.lon, popupText(viewer)]).to.eql([2, null]);
    await viewer.whenRendered();
    await click([50, 250]);
    expect(popupText(viewer)).to.equal('About road');
    expect(
      [...viewer.shadowRoot.querySelectorAll('.mapml-feature')].map(({ role }) => role),
    ).to.eql(['button', 'link', 'link']);
  });

  it('gives way to a queryable layer above it', async () => {
    const url = await served(mapml(''));
    const viewer = await drawn(
      layer(linked('href="#5,1,1"')) + layer(extent(ZXY + link('query', url))),
      AT_ZOOM_2,
    );
    await Promise.all([click([200, 150]), arrival(url)]);
    expect(viewer.zoom).to.equal(2);
  });
});

it('a feature of 150,000 parts draws, and opens from any of them', async () => {
  const square = (x, y, side) => [
    [
      [x, y],
      [x + side, y],
      [x + side, y + side],
      [x, y + side],
      [x, y],
    ],
  ];
  const far = Array.from({ length: 150_000 }, (_, at) =>
    square(150 + (at % 400) / 20, Math.floor(at / 400) / 20, 0.01),
  );
  const viewer = await drawn(layer(style('path { fill: lime; fill-opacity: 1 }')), AT_ZOOM_2);
  $('map-layer').data = {
    type: 'Feature',
    properties: { name: 'Lakes' },
    geometry: { type: 'MultiPolygon', coordinates: [...far, square(-10, -10, 20)] },
  };
  await expectPixels(viewer, [200, 150, LIME]);
  await click([200, 150]);
  expect(popupText(viewer)).to.contain('Lakes');
});
