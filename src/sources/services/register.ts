/** How to recognise a service from its address. What reads it loads on demand. */
import { addBuiltInFormat, type FormatResult } from '../../formats/format.js';
import { filesOf, type Reader } from '../../formats/reader.js';

/** An address that asks for one particular reply is a file, unless that is the capabilities or a WMS picture. */
const ONE_REPLY = /\{|(format|f)=[^&]*mapml|[?&]request=(?!getcapabilities|getmap\b)/i;

function register(name: string, address: RegExp, load: () => Promise<Reader>): void {
  addBuiltInFormat({
    name,
    matchesUrl: (url) => /^http/.test(url) && address.test(url) && !ONE_REPLY.test(url),
    read: async (input) => (await load()).read(filesOf.get(input)!, name) as Promise<FormatResult>,
  });
}

export function registerServices(): void {
  register(
    'ogc-features',
    /\/collections\/[^/.?]+\/?($|\?)/,
    () => import('./ogc/features-api.js'),
  );
  register(
    'arcgis',
    /\/(Map|Image|Feature|VectorTile)Server(\/\d+)?\/?($|\?)/i,
    () => import('./arcgis/arcgis.js'),
  );
  const ogc = (name: string): RegExp =>
    new RegExp(
      `[?&]service=${name}\\b|/${name}(server|capabilities\\.xml)?/?($|\\?(?!.*service=))`,
      'i',
    );
  register('wms', ogc('wms'), () => import('./ogc/wms.js'));
  register('wmts', ogc('wmts'), () => import('./ogc/wmts.js'));
  register('wfs', ogc('wfs'), () => import('./ogc/wfs.js'));
}
