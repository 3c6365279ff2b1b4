import { html, type TemplateResult } from 'lit';
import { options } from '../../locale/options.js';
import { fillIn, numberFormatFor } from '../../locale/strings.js';
import type { View } from '../../view/view.js';
import type { UiContext } from '../context.js';

const MAX_BAR_PX = 100;
const MEAN_EARTH_RADIUS = 6_371_008.8;
const PX_PER_INCH = 96;

/** A system's units, largest first, each with its length in metres; and the unit for measuring the screen, with its length in inches. */
const SYSTEMS = {
  metric: {
    ground: [
      ['kilometer', 1000],
      ['meter', 1],
      ['centimeter', 0.01],
    ],
    screen: ['centimeter', 1 / 2.54],
  },
  imperial: {
    ground: [
      ['mile', 1609.344],
      ['foot', 0.3048],
      ['inch', 0.0254],
    ],
    screen: ['inch', 1],
  },
} as const;

type SystemName = keyof typeof SYSTEMS;

interface Bar {
  system: SystemName;
  widthPx: number;
  length: number;
  /** Missing on a flat plane, whose units are the author's own. */
  unit?: string;
}

/** The ground that one pixel covers at the centre, east to west. */
export function metresPerPixel({
  projection,
  center: [x, y],
  resolution,
}: Pick<View, 'projection' | 'center' | 'resolution'>): number {
  if (projection.geography.edge === 'flat') return resolution;
  const [[lon0, lat0], [lon1, lat1]] = [-0.5, 0.5].map((offset) =>
    projection.unproject([x + offset * resolution, y]).map((degrees) => (degrees * Math.PI) / 180),
  );
  const haversine =
    Math.sin((lat1 - lat0) / 2) ** 2 +
    Math.cos(lat0) * Math.cos(lat1) * Math.sin((lon1 - lon0) / 2) ** 2;
  return 2 * MEAN_EARTH_RADIUS * Math.asin(Math.sqrt(haversine));
}

function bars(view: View): Bar[] {
  const setting = options.announceScale;
  const chosen = (Object.keys(SYSTEMS) as SystemName[]).filter((name) =>
    typeof setting === 'string' ? setting === name : setting?.[name],
  );
  const longest = metresPerPixel(view) * MAX_BAR_PX;
  if (!(longest > 0)) return [];
  return (chosen.length ? chosen : (['metric'] as const)).map((system) => {
    const { ground } = SYSTEMS[system];
    const [unit, metres] =
      view.projection.geography.edge === 'flat'
        ? [undefined, 1]
        : (ground.find(([, size]) => size <= longest) ?? ground[2]);
    const power = 10 ** Math.floor(Math.log10(longest / metres));
    const length = power * ([5, 3, 2].find((digit) => digit * power * metres <= longest) ?? 1);
    return { system, unit, length, widthPx: Math.round((MAX_BAR_PX * length * metres) / longest) };
  });
}

function format(
  value: number,
  unit: string | undefined,
  unitDisplay: 'short' | 'long',
  { host }: UiContext,
): string {
  return numberFormatFor(host, {
    ...(unit && { style: 'unit', unit, unitDisplay }),
    maximumSignificantDigits: 2,
  }).format(value);
}

/** The scale in words: "2.6 centimeters to 500 kilometers". */
export function spokenScale(ui: UiContext): string {
  const sentence = ({ system, widthPx, length, unit }: Bar): string => {
    const [screenUnit, inches] = SYSTEMS[system].screen;
    return fillIn(ui.strings.amScale, {
      screen: format(widthPx / PX_PER_INCH / inches, screenUnit, 'long', ui),
      ground: format(length, unit, 'long', ui),
    });
  };
  return bars(ui.view).map(sentence).join(', ');
}

export function scaleBar(ui: UiContext): TemplateResult {
  const bar = ({ widthPx, length, unit }: Bar): TemplateResult =>
    html`<div .style=${`width:${widthPx}px`}>${format(length, unit, 'short', ui)}</div>`;
  return html`<div class="mapml-scale" part="scale" role="img" aria-label=${spokenScale(ui) || ui.strings.mapLabel}>${bars(ui.view).map(bar)}</div>`;
}
