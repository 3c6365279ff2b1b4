/** A `map-encode` at work: one channel, varied by a property. */
import type { Projection } from '../../crs/projection.js';
import { isClosed } from '../../data/row.js';
import { asNumber, findName, isMissing } from '../../data/themes/values.js';
import type { Rgba } from '../../scene/paint.js';
import { clamp } from '../../support/numbers.js';
import { warn } from '../../support/warnings.js';
import { each, type Work } from '../../support/work.js';
import { CATEGORY_COLORS, readRamp } from './ramps.js';
import { resolveName, type FeatureRecord } from './records.js';
import { numbersOf, scaleOf, type Scale } from './scale.js';

/** Each channel's usual `range`. */
const CHANNELS: Record<string, number[]> = {
  ...{ fill: [], stroke: [], 'stroke-width': [0.5, 10], opacity: [0.15, 1], rotation: [0, 360] },
  ...{ height: [], base: [], 'model-scale': [] },
  ...{ size: [2, 44], heat: [30], pie: [32], bars: [32], sparkline: [44] },
};

const EARTH_RADIUS_KM = 6371.0088;

export const MISSING_COLOR: Rgba = [204, 204, 204, 1];
const OTHER_COLOR: Rgba = [130, 130, 130, 1];

export const isChart = (channel: string): boolean => /^(pie|bars|sparkline)$/.test(channel);

function areaOf({ row }: FeatureRecord, projection: Projection): number {
  const ringArea = (ring: number[]): number => {
    let [sum, before] = [0, projection.unproject([ring[0], ring[1]])];
    for (let i = 2; i < ring.length; i += 2) {
      const here = projection.unproject([ring[i], ring[i + 1]]);
      const step = ((here[0] - before[0] + 540) % 360) - 180;
      sum += step * (Math.sin((here[1] * Math.PI) / 180) + Math.sin((before[1] * Math.PI) / 180));
      before = here;
    }
    return (Math.abs(sum) * Math.PI * EARTH_RADIUS_KM ** 2) / 360;
  };
  return row.parts
    .filter(({ look }) => isClosed(look.kind))
    .flatMap(({ paths }) => paths.map((ring, index) => (index ? -1 : 1) * ringArea(ring)))
    .reduce((a, b) => a + b, 0);
}

export class Encoding {
  readonly element: Element;
  readonly channel: string;
  /** The properties that it shows. Only a chart has several, and only a heatmap may have none. */
  readonly names: string[];
  scale!: Scale;
  /** For each step of the scale, or for each property of a chart. */
  colors!: Rgba[];
  readonly range: number[];
  /** The steps that the visitor has hidden. -1 is the missing values. */
  readonly hidden = new Set<number>();
  #per?: (record: FeatureRecord, joined?: FeatureRecord['joined']) => number;

  /** Undefined, with a warning, if the element cannot be used. */
  static *read(
    element: Element,
    records: FeatureRecord[],
    known: string[],
    projection: Projection,
  ): Work<Encoding | undefined> {
    const channel = element.getAttribute('channel')?.trim().toLowerCase() || 'fill';
    if (!Object.hasOwn(CHANNELS, channel))
      return void warn(
        element,
        `channel="${channel}" is unknown; expected ${Object.keys(CHANNELS).join(', ')}`,
      );
    const by = element.getAttribute('by')?.trim() ?? '';
    const wanted = isChart(channel)
      ? by.split(by.includes(',') ? /\s*,\s*/ : /\s+/)
      : by || channel !== 'heat'
        ? [by]
        : [];
    const names = wanted.map((name) => resolveName(element, 'by', name, known));
    const per = element.getAttribute('per')?.trim();
    const divisor =
      per &&
      (per === 'area' ? (findName(known, per) ?? '') : resolveName(element, 'per', per, known));
    if (names.includes(undefined) || (per && divisor === undefined)) return undefined;
    const encoding = new Encoding(
      element,
      channel,
      names as string[],
      !per
        ? undefined
        : divisor
          ? (record, joined) => asNumber(record.get(divisor, joined))
          : (record) => (record.area ??= areaOf(record, projection)),
    );
    yield* encoding.#fitTo(records);
    return encoding;
  }

  private constructor(
    element: Element,
    channel: string,
    names: string[],
    per?: (record: FeatureRecord, joined?: FeatureRecord['joined']) => number,
  ) {
    [this.element, this.channel, this.names, this.#per] = [element, channel, names, per];
    const range = numbersOf(element, 'range');
    this.range = range.length ? range : CHANNELS[channel];
  }

  *#fitTo(records: FeatureRecord[]): Work {
    const { element, channel, names } = this;
    const values: unknown[] = [];
    yield* each(records, (record) => {
      for (const joined of record.possibilities)
        for (const name of names) values.push(this.valueOf(record, name, joined));
    });
    this.scale = yield* scaleOf(
      element,
      values,
      /^(size|stroke-width|bars|height|base|model-scale)$/.test(channel),
    );
    this.colors = this.#pickColors();
  }

  get label(): string {
    const per = this.element.getAttribute('per')?.replace(/^area$/, 'km²');
    return (
      this.element.getAttribute('label') ??
      [this.names.join(', '), ...(per ? [per] : [])].join(' / ')
    );
  }

  #pickColors(): Rgba[] {
    const { element, channel, scale, names } = this;
    const isUnordered = isChart(channel) || scale.kind === 'categories';
    const usual = isUnordered
      ? CATEGORY_COLORS.join()
      : channel === 'heat'
        ? 'ylorrd'
        : channel === 'stroke'
          ? 'viridis'
          : 'ylgnbu';
    const written = element.getAttribute('ramp')?.trim();
    const ramp = written ? readRamp(written, isUnordered) : undefined;
    if (written && !ramp)
      warn(
        element,
        `ramp="${written}" is unknown; expected CSS colours, or a name such as viridis, magma, cividis, blues, ylorrd, rdbu or set2`,
      );
    const { at, pick } = ramp ?? readRamp(usual, isUnordered)!;
    const colors = isUnordered
      ? pick(isChart(channel) ? names.length : scale.categories.length)
      : scale.kind === 'classes'
        ? pick(scale.count)
        : Array.from({ length: scale.count }, (_, index) => at(index / (scale.count - 1)));
    return [
      ...(element.hasAttribute('reverse') ? colors.reverse() : colors),
      ...(isUnordered ? [OTHER_COLOR] : []),
    ];
  }

  valueOf(record: FeatureRecord, name = this.names[0], joined?: FeatureRecord['joined']): unknown {
    const value = record.get(name, joined);
    if (!this.#per || isMissing(value)) return value;
    const ratio = asNumber(value) / this.#per(record, joined);
    return Number.isFinite(ratio) ? ratio : null;
  }

  indexOf(record: FeatureRecord): number {
    return this.scale.indexOf(this.valueOf(record));
  }

  colorAt(index: number): Rgba {
    return this.colors[index] ?? (index < 0 ? MISSING_COLOR : OTHER_COLOR);
  }

  /** A width, an opacity, an angle or a diameter. NaN for a missing value. */
  amountOf(value: unknown): number {
    const { channel, range, scale, element } = this;
    const index = scale.indexOf(value);
    const [least, most] = range.length > 1 ? [range[0], range.at(-1)!] : [0, range[0]];
    if (index < 0) return NaN;
    if (!range.length) return asNumber(value);
    const isPlain = scale.kind === 'continuous';
    if (
      isPlain &&
      channel === 'rotation' &&
      !element.hasAttribute('range') &&
      !element.hasAttribute('domain')
    )
      return asNumber(value);
    if (isPlain && channel === 'size') {
      const share =
        Math.abs(asNumber(value)) / (Math.max(Math.abs(scale.most), Math.abs(scale.least)) || 1);
      return share && Math.max(least, most * Math.sqrt(Math.min(1, share)));
    }
    const exact = (asNumber(value) - scale.least) / (scale.most - scale.least || 1);
    const share = clamp(
      isPlain && channel === 'height' ? exact : index / (scale.count - 1 || 1),
      0,
      1,
    );
    const first = channel === 'size' ? Math.max(least, most / 6) : least;
    return first + (element.hasAttribute('reverse') ? 1 - share : share) * (most - first);
  }
}
