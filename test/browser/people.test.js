/** The newer controls, for each kind of visitor: on a phone, by keyboard, by screen reader, and in other languages. */
import 'axe-core/axe.min.js';
import { virtual } from '../../node_modules/@guidepup/virtual-screen-reader/lib/esm/index.browser.js';
import { registerLocale } from '../../dist/mapml.js';
import { click, press, swipe, tabInto, tap, touch } from './support/input.js';
import { AT_ZOOM_2, box, layer, named } from './support/markup.js';
import {
  $,
  afterTest,
  command,
  drawn,
  emulate,
  expect,
  focused,
  message,
  mount,
  part,
  parts,
  textOf,
  until,
} from './support/page.js';
import { screen } from './support/pixels.js';
import { served } from './support/server.js';

const THEMED = layer(
  `<script type="text/csv">name,rain,year,lat,lon\nOslo,70,2020,0,0\nRome,20,2020,-10,20\nOslo,60,2019,0,0</script>
  <map-encode by="rain" breaks="50" label="Rain"></map-encode><map-filter by="year"></map-filter>`,
  'label="Rain" group="Weather"',
);
const MANY = ['radio="base"', 'radio="base"', 'swipe="80"', ...Array(8).fill('')]
  .map((more, at) => layer('', `label="Layer ${at}" ${more}`))
  .join('');

async function fullMap(width, height, attributes = '') {
  const viewer =
    mount(`<map-viewer ${AT_ZOOM_2} ${attributes} controls controlslist="compass view static featureindex"
    width="${width}" height="${height}" frameborder="0" style="display:block">${MANY}${THEMED}</map-viewer>`);
  await viewer.whenRendered();
  return viewer;
}

async function screenOf(size) {
  await command('viewport', size);
  afterTest(() => command('viewport', { width: 800, height: 600 }));
}

/** The parts that show, and reach outside the viewer. */
function spilling(viewer, ...names) {
  const outer = viewer.getBoundingClientRect();
  return names.filter((name) => {
    const { left, top, right, bottom, width } = parts(viewer, name)
      .find((one) => one.checkVisibility())
      .getBoundingClientRect();
    return (
      !width ||
      left < outer.left ||
      top < outer.top ||
      right > outer.right + 0.5 ||
      bottom > outer.bottom + 0.5
    );
  });
}

describe('the newer controls', () => {
  for (const [name, media, width, height, attributes] of [
    ['light', {}, 780, 580],
    ['dark', { 'prefers-color-scheme': 'dark' }, 780, 580],
    ['forced colours', { 'forced-colors': 'active' }, 780, 580],
    ['right to left', {}, 360, 560, 'dir="rtl" lang="ar"'],
    ['a laptop at 200%', {}, 640, 360],
  ]) {
    it(`fit, and axe finds nothing: ${name}`, async () => {
      await emulate({ ...media, 'prefers-reduced-motion': 'reduce' });
      const viewer = await fullMap(width, height, attributes);
      const faults = [];
      const check = async (state, ...names) => {
        await screen(viewer, `newer ${name} ${state}`);
        const { violations } = await axe.run(viewer);
        faults.push(
          ...violations.map(
            ({ id, nodes }) =>
              `${state}: ${id}: ${nodes[0].html.slice(0, 150)} ${nodes[0].failureSummary}`,
          ),
          ...spilling(viewer, ...names),
        );
      };
      await check('closed', 'key', 'filter', 'compass', 'view');
      await click(part(viewer, 'layers'));
      await check('layers', 'layer-panel');
      parts(viewer, 'layer-settings').at(-1).click();
      await click(part(viewer, 'layer-table'));
      await until(() => part(viewer, 'table'));
      await check('table', 'table');
      expect(faults.join('\n')).to.equal('');
    });
  }

  it('are all reached by Tab', async () => {
    const viewer = await fullMap(780, 580);
    const usable = [
      ...viewer.shadowRoot.querySelectorAll('button, input, summary, [role=slider]'),
    ].filter((one) => one.checkVisibility());
    const reached = new Set();
    for (
      await tabInto(viewer);
      focused(viewer) && !reached.has(focused(viewer));
      await press('Tab')
    )
      reached.add(focused(viewer));
    expect(usable.length).to.be.above(12);
    expect(usable.filter((one) => !reached.has(one)).map(({ outerHTML }) => outerHTML)).to.eql([]);
  });
});

describe('a phone at pixel ratio 3', () => {
  it('pinches, turns, opens the menu, and has room for each panel', async () => {
    await screenOf({ width: 360, height: 640, deviceScaleFactor: 3 });
    await emulate({ 'prefers-reduced-motion': 'reduce' });
    const viewer = await fullMap(360, 560);
    await tap([180, 280]);
    await until(() => part(viewer, 'popup'));
    await tap(part(viewer, 'key').querySelector('summary'));
    await screen(viewer, 'phone');
    expect(spilling(viewer, 'popup', 'key', 'filter')).to.eql([]);
    await tap(part(viewer, 'popup-close'));
    await tap(part(viewer, 'layers'));
    await until(() => part(viewer, 'layer-panel').checkVisibility());
    expect(spilling(viewer, 'layer-panel')).to.eql([]);
    await tap(part(viewer, 'layers'));

    await swipe(
      [
        [150, 330],
        [120, 330],
      ],
      [
        [210, 330],
        [240, 330],
      ],
    );
    await viewer.whenRendered();
    expect([viewer.zoom, viewer.bearing]).to.eql([3, 0]);
    await swipe(
      [
        [120, 330],
        [138, 288],
      ],
      [
        [240, 330],
        [222, 372],
      ],
    );
    await viewer.whenRendered();
    expect(Math.abs(((viewer.bearing + 180) % 360) - 180)).to.be.within(15, 50);
    await touch('Start', [130, 220]);
    await until(() => part(viewer, 'menu'));
    await touch('End');
    expect(spilling(viewer, 'menu')).to.eql([]);
  });
});

describe('a virtual screen reader', () => {
  it('names the map, reads a feature with its value, and then its popup and the layers', async () => {
    const viewer = await drawn(THEMED, `${AT_ZOOM_2} controls`);
    await virtual.start({ container: viewer.shadowRoot.querySelector('.mapml-frame') });
    afterTest(() => virtual.stop());
    const hears = (pattern) =>
      until(async () => (await virtual.spokenPhraseLog()).some((phrase) => pattern.test(phrase)));
    const readsOn = async (pattern) => {
      for (let step = 0; step < 80 && !pattern.test(await virtual.lastSpokenPhrase()); step++)
        await virtual.next();
      expect(
        await virtual.lastSpokenPhrase(),
        (await virtual.spokenPhraseLog()).join(' | '),
      ).to.match(pattern);
    };
    await readsOn(/region, Interactive map/);
    await readsOn(/button, Oslo, Rain: 70, not expanded/);
    await tabInto(viewer);
    await press('Tab', 'Enter');
    await readsOn(/dialog, Oslo/);
    await readsOn(/70/);
    await press('Escape');
    await click(part(viewer, 'layers'));
    await readsOn(/checkbox, Weather, checked/);
    await readsOn(/checkbox, Rain, checked/);
    viewer.insertAdjacentHTML(
      'beforeend',
      layer('', `label="Roads" src="${await served({ status: 404 })}"`),
    );
    await message(/status 404/);
    await hears(/polite: Roads could not be loaded/);
  });
});

describe('languages', () => {
  for (const [lang, word] of Object.entries({
    es: 'Acercar',
    'de-AT': 'Vergrößern',
    'pt-BR': 'Aproximar',
    ja: '拡大',
    ar: 'تكبير',
  })) {
    it(`${lang} loads when it is asked for, with every value that English fills in`, async () => {
      const viewer = await drawn('', `controls lang="${lang}"`);
      const holes = (strings) =>
        Object.values(strings).map((text) => text.match(/\{\w+\}/g)?.sort());
      expect(part(viewer, 'zoom-in').ariaLabel).to.equal(word);
      expect(holes(viewer.locale)).to.eql(holes(M.options.localeEn));
    });
  }

  it('a page’s own words beat them', async () => {
    registerLocale('es-MX', { btnZoomIn: 'Ampliar' });
    const { locale } = await drawn('', 'lang="es-MX"');
    expect([locale.btnZoomIn, locale.btnZoomOut]).to.eql(['Ampliar', 'Alejar']);
  });
});

describe('a layer that fails on a map with no controls', () => {
  it('says why on the map, for as long as it is there', async () => {
    const viewer = await drawn(
      layer(named('a', box(0, 0, 9, 9))) +
        layer('', `label="Roads" src="${await served({ status: 404 })}"`),
    );
    await message(/status 404/);
    expect(textOf(part(viewer, 'notice'))).to.match(/^Roads could not be loaded.*status 404/);
    $('[label=Roads]').remove();
    await until(() => !part(viewer, 'notice'));
  });
});
