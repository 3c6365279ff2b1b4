import { unwrapWrittenDegrees } from '../crs/degree-box.js';
import { boxOf, type Box } from '../geometry/box.js';
import {
  AXES,
  isAbsoluteSystem,
  systemOfAxis,
  ABSOLUTE_SYSTEMS,
  type AbsoluteSystem,
} from '../crs/systems.js';
import { toNumber } from '../support/numbers.js';
import { excerpt, warn } from '../support/warnings.js';

export interface ZoomMeta {
  min?: number;
  max?: number;
  value?: number;
}

/** Bounds as they were written, before any projection. */
export interface WrittenBounds {
  box: Box;
  system: AbsoluteSystem;
  zoom?: number;
}

/** The box between two corners, the first of which should be the western. */
export function writtenBox(corners: number[], system: AbsoluteSystem): Box {
  return system === 'gcrs' ? unwrapWrittenDegrees(corners) : boxOf(corners);
}

/** What the `map-meta` children of one element say. */
export interface Metas {
  projection?: string;
  cs?: AbsoluteSystem;
  zoom?: ZoomMeta;
  extent?: WrittenBounds;
}

/** Splits `content` into its `key=value` pairs. A bare word is a key with an empty value. */
function parseContent(content: string): Map<string, string> {
  // Some servers write decimal commas. No key starts with a digit, so they cannot be taken for separators.
  const items = content
    .replace(/\s+/g, '')
    .replace(/(\d),(?=\d)/g, '$1.')
    .split(',')
    .filter(Boolean);
  return new Map(
    items.map((item) => item.split('=')).map(([key, value = '']) => [key.toLowerCase(), value]),
  );
}

function parseZoomMeta(content: string): ZoomMeta | undefined {
  const pairs = parseContent(content);
  const [min, max, value] = ['min', 'max', 'value'].map((key) => toNumber(pairs.get(key)));
  return (min ?? max ?? value) === undefined ? undefined : { min, max, value };
}

/** The four numbers of an extent meta in the order top-left x, y, bottom-right x, y. */
export function parseCorners(
  content: string,
): { corners: number[]; system: AbsoluteSystem; zoom?: number } | undefined {
  const pairs = parseContent(content);
  const firstKey = [...pairs.keys()].find((key) => key !== 'zoom');
  const system = systemOfAxis(firstKey?.split('-').at(-1) ?? '');
  if (!system) return undefined;
  const corners = ['top-left', 'bottom-right'].flatMap((corner) =>
    AXES[system].map((axis) => toNumber(pairs.get(`${corner}-${axis}`))),
  );
  return corners.every((value) => value !== undefined)
    ? { corners, system, zoom: toNumber(pairs.get('zoom')) }
    : undefined;
}

/** Reads the metas among `elements`. The first of each name counts; one that makes no sense is reported and skipped. */
export function readMetas(elements: readonly Element[]): Metas {
  const metas: Metas = {};
  let declaredInHeader: string | undefined;
  for (const element of elements) {
    if (element.localName !== 'map-meta') continue;
    const content = element.getAttribute('content') ?? '';
    const reject = (expected: string): undefined =>
      void warn(element, `content "${excerpt(content)}" is ignored; expected ${expected}`);
    switch (element.getAttribute('name')?.toLowerCase()) {
      case 'projection':
        metas.projection ??= content.replace(/\s+/g, '') || reject('the name of a projection');
        break;
      case 'cs': {
        const name = content.trim().toLowerCase();
        metas.cs ??= isAbsoluteSystem(name) ? name : reject(ABSOLUTE_SYSTEMS.join(', '));
        break;
      }
      case 'zoom':
        metas.zoom ??= parseZoomMeta(content) ?? reject('numbers, as in "min=0,max=18,value=10"');
        break;
      case 'extent': {
        const parsed = parseCorners(content);
        metas.extent ??= parsed
          ? {
              box: writtenBox(parsed.corners, parsed.system),
              system: parsed.system,
              zoom: parsed.zoom,
            }
          : reject(
              'four numbers, as in "top-left-longitude=…,top-left-latitude=…,bottom-right-longitude=…,bottom-right-latitude=…"',
            );
        break;
      }
      default:
        if (element.hasAttribute('http-equiv'))
          declaredInHeader ??= /projection=([^;\s]+)/i.exec(content)?.[1];
    }
  }
  metas.projection ??= declaredInHeader;
  return metas;
}

/** `inner`, with whatever it leaves unsaid taken from `outer`. */
export function inheritMetas(inner: Metas, outer: Metas): Metas {
  const zoom = (member: keyof ZoomMeta): number | undefined =>
    inner.zoom?.[member] ?? outer.zoom?.[member];
  return {
    projection: inner.projection ?? outer.projection,
    cs: inner.cs ?? outer.cs,
    extent: inner.extent ?? outer.extent,
    zoom: { min: zoom('min'), max: zoom('max'), value: zoom('value') },
  };
}
