import { convert } from '../../dist/crs.js';
import { built, expect, expectClose } from './support/page.js';

const PROJ = await (await fetch('/test/fixtures/proj.json')).json();
const NAMES = ['OSMTILE', 'WGS84', 'CBMTILE', 'APSTILE'];

describe('coordinates', () => {
  it('agree with PROJ to a centimetre, through M and through the crs module', () => {
    for (const projection of NAMES) {
      for (const { gcrs, pcrs } of PROJ[projection]) {
        const { x, y } = M[projection].project({ lng: gcrs[0], lat: gcrs[1] });
        expectClose([x, y], pcrs, 0.01);
        expectClose(convert(gcrs, 'gcrs', 'pcrs', { projection }), pcrs, 0.01);
      }
    }
  });

  it('count map pixels from the viewer’s top-left corner', async () => {
    const viewer = await built('', 'zoom="2"');
    expectClose(viewer.convert([0, 0], 'map', 'tcrs'), [312, 362], 1e-9);
    expectClose(viewer.convert([45, 0], 'gcrs', 'map'), [328, 150], 1e-9);
  });

  it('publishes each grid on M', () => {
    expect(NAMES.map((name) => [M[name].code, M[name].options.resolutions.length - 1])).to.eql([
      ['EPSG:3857', 24],
      ['EPSG:4326', 21],
      ['EPSG:3978', 25],
      ['EPSG:5936', 19],
    ]);
    expect(M.WGS84.options.crs.tilematrix.horizontal.max(0)).to.equal(2);
    expect(M.WGS84.options.crs.pcrs.vertical.name).to.equal('latitude');
  });
});
