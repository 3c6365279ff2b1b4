import { click, press, tabInto } from './support/input.js';
import {
  AT_ZOOM_2,
  ZXY,
  box,
  extent,
  feature,
  layer,
  link,
  mapml,
  solid,
  style,
} from './support/markup.js';
import { $, built, drawn, expect, part, until } from './support/page.js';
import { RED, WHITE, expectPixels, screen } from './support/pixels.js';
import { served } from './support/server.js';

/** Each piece would set `window.ran` if it were live. */
const RUN = 'top.ran=true';
const HOSTILE_HTML = `<p>Kept</p><script>${RUN}</script><img src="data:," onerror="${RUN}"><svg onload="${RUN}"><script>${RUN}</script></svg>
  <a href="javascript:${RUN}">a</a><a href=" java&#9;script:${RUN}">b</a><a href="data:text/html,x">c</a><iframe srcdoc="<script>${RUN}</script>"></iframe>
  <form action="/steal"><input name="password" autofocus onfocus="${RUN}"><button formaction="javascript:${RUN}">Go</button></form>
  <details open ontoggle="${RUN}"></details><meta http-equiv="refresh" content="0;url=/away"><base href="/away/"><object data="/away"></object>
  <div popover style="position:fixed;inset:-999px;z-index:99999;background:red">Cover</div>`;
const HOSTILE_CSS = `:host, :h\\6fst(*) { position: fixed !important; inset: 0 !important; width: 100vw !important; height: 100vh !important; contain: none !important; box-shadow: 0 0 0 999px red }
  @media all { :host { & { outline: 300px solid red } } } @scope { :scope { outline: 300px solid red } } & { outline: 300px solid red }
  div { contain: none !important; overflow: visible !important } div::before { content: ''; position: fixed; inset: -999px; outline: 300px solid red; pointer-events: none }`;
const HOSTILE_FEATURE = feature(
  box(150, 200, 250, 280).replace('>', ` onclick="${RUN}" onmouseover="${RUN}">`),
  `onclick="${RUN}" onfocus="${RUN}" tabindex="0" autofocus="" slot="top-left"`,
  `<map-featurecaption><img src="data:," onerror="${RUN}"/>Name</map-featurecaption><map-properties>${HOSTILE_HTML}</map-properties>`,
);
const HOSTILE_HEAD = `<script>${RUN}</script><style>body { background: red }</style><map-title>&lt;img src=x onerror="${RUN}"></map-title>${style(HOSTILE_CSS)}
  <map-link rel="license" title="&lt;b>" href="javascript:${RUN}"/><map-link rel="legend" href="javascript:${RUN}"/>`;
const HOSTILE = mapml(HOSTILE_FEATURE, HOSTILE_HEAD);

function everything(root) {
  return [...root.querySelectorAll('*')].flatMap((element) => [
    element,
    ...[element.shadowRoot, element.contentDocument?.body].filter(Boolean).flatMap(everything),
  ]);
}

async function expectInert(viewer) {
  const dangers = everything(viewer.parentElement).flatMap((element) => [
    ...(/^(script|form|object|embed|meta|base)$/.test(element.localName) ||
    (element.localName === 'iframe' && !element.sandbox.length)
      ? [element.localName]
      : []),
    ...[...element.attributes]
      .filter(
        ({ name, value }) =>
          /^(on|formaction|popover|autofocus)/.test(name) ||
          (/^(href|src|action)$/.test(name) && /^\s*(java|data:text)/.test(value)),
      )
      .map(({ name }) => `${element.localName}[${name}]`),
  ]);
  const outside = (await screen(viewer))
    .find(RED, [0, 0, 800, 600])
    .filter(([x, y]) => x >= 400 || y >= 300);
  expect([dangers, window.ran, outside.length, viewer.offsetWidth]).to.eql([[], undefined, 0, 400]);
}

async function openPopup(viewer) {
  await viewer.whenRendered();
  await click([200, 260]);
  await until(() =>
    (
      part(viewer, 'popup')?.querySelector('iframe')?.contentDocument.body ?? part(viewer, 'popup')
    )?.textContent.includes('Kept'),
  );
}

const drop = (viewer, text) => {
  const dataTransfer = new DataTransfer();
  if (typeof text === 'string') dataTransfer.setData('text/plain', text);
  else dataTransfer.items.add(text);
  part(viewer, 'map').dispatchEvent(
    new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }),
  );
  return until(() => viewer.layers.length);
};

describe('untrusted content is inert and contained', () => {
  const VIEW = `${AT_ZOOM_2} controls`;
  const linkTo = (rel, url, attributes) => layer(extent(ZXY + link(rel, url, attributes)));
  const WAYS = {
    src: async () => built(layer('', `src="${await served(HOSTILE)}"`), VIEW),
    'a features reply': async () => built(linkTo('features', await served(HOSTILE)), VIEW),
    'a MapML query reply': async () => built(linkTo('query', await served(HOSTILE)), VIEW),
    'an HTML query reply': async () =>
      built(
        linkTo(
          'query',
          await served({ type: 'text/html', body: `<style>${HOSTILE_CSS}</style>${HOSTILE_HTML}` }),
        ),
        VIEW,
      ),
    async 'a pasted layer'() {
      const viewer = await built('', VIEW);
      await drop(
        viewer,
        layer(
          HOSTILE_HEAD + HOSTILE_FEATURE,
          `onclick="${RUN}" style="position:fixed" slot="top-left"`,
        ),
      );
      return viewer;
    },
    async 'a dropped file'() {
      const viewer = await built('', VIEW);
      await drop(viewer, new File([HOSTILE], 'map.mapml'));
      return viewer;
    },
    async 'pasteFeature()'() {
      const viewer = await built(layer(''), VIEW);
      $('map-layer').pasteFeature(HOSTILE_FEATURE);
      return viewer;
    },
  };
  for (const [name, open] of Object.entries(WAYS)) {
    it(`from ${name}`, async () => {
      const viewer = await open();
      await openPopup(viewer);
      await expectInert(viewer);
    });
  }

  it('from a MapML tile, and from a linked stylesheet', async () => {
    const sheet = await served({ type: 'text/css', body: HOSTILE_CSS });
    await expectInert(
      await drawn(
        linkTo(
          'tile',
          await served(
            mapml(HOSTILE_FEATURE, `${HOSTILE_HEAD}<map-link rel="stylesheet" href="${sheet}"/>`),
          ),
          'type="text/mapml"',
        ),
        VIEW,
      ),
    );
  });

  it('from GeoJSON, whose keys and values are plain data', async () => {
    const text = `{"type":"Feature","name":${JSON.stringify(HOSTILE_HTML)},"id":${JSON.stringify(HOSTILE_HTML)},"bbox":["\\"><script>",0,0,0],"geometry":{"type":"Point","coordinates":[0,-42]},
      "properties":{"__proto__":{"polluted":1},"constructor":"c","onclick":"${RUN}","x":${JSON.stringify(HOSTILE_HTML)}}}`;
    const converted = await built('', VIEW);
    converted.geojson2mapml(text, { projection: 'OSMTILE' });
    for (const open of [
      () => converted,
      async () =>
        built(
          layer(
            style('[data-onclick], [data-__proto__] { fill: green }'),
            `src="${await served({ type: 'application/json', body: text })}"`,
          ),
          VIEW,
        ),
    ]) {
      const viewer = await open();
      await openPopup(viewer);
      await expectInert(viewer);
      const { properties } = $('map-layer').mapml2geojson().features[0];
      expect([Object.keys(properties), Object.getPrototypeOf(properties), {}.polluted]).to.eql([
        ['__proto__', 'constructor', 'onclick', 'x'],
        Object.prototype,
        undefined,
      ]);
    }
  });

  it('from a search', async () => {
    const url = await served({
      type: 'application/json',
      body: JSON.stringify({ features: [{ properties: { display_name: HOSTILE_HTML } }] }),
    });
    const viewer = await built(
      layer(`<map-link rel="search" tref="${url}"></map-link>`),
      `${VIEW} controlslist="search"`,
    );
    await click(part(viewer, 'search'));
    await press('x', 'Enter');
    expect((await until(() => part(viewer, 'search-result'))).textContent).to.equal(HOSTILE_HTML);
    await expectInert(viewer);
  });

  it('while the page’s own markup keeps its handlers, and remote HTML its harmless parts', async () => {
    const properties =
      '<map-properties><button onclick="this.textContent=`Pressed`">Press</button></map-properties>';
    const viewer = await drawn(
      layer(feature(box(150, 200, 250, 280), solid('red'), properties)),
      AT_ZOOM_2,
    );
    await expectPixels(viewer, [200, 260, RED], [100, 260, WHITE]);
    await tabInto(viewer);
    await press('Tab', 'Enter', 'Tab', 'Enter');
    expect(part(viewer, 'popup-content').textContent).to.equal('Pressed');
    const src = await served(
      mapml(
        feature(
          box(0, 0, 9, 9),
          '',
          '<map-properties><a href="more" target="_blank" style="color:teal">More</a><img src="a.png" alt="A"/></map-properties>',
        ),
      ),
    );
    await built(layer('', `src="${src}"`));
    const [anchor, image] = $('map-layer').shadowRoot.querySelector('map-properties').children;
    expect([anchor.href, anchor.style.color, image.src]).to.eql([
      `${location.origin}${src}more`,
      'teal',
      `${location.origin}${src}a.png`,
    ]);
  });
});
