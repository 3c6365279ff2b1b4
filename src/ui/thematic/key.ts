/** The key that shows on the map. */
import { html, nothing, svg, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { isChart, type Encoding } from '../../layers/thematic/encoding.js';
import type { Theme } from '../../layers/thematic/theme.js';
import { cssColor } from '../../scene/paint.js';
import type { UiContext } from '../context.js';
import { layerKey } from '../controls/layer-key.js';
import { tickFormat, withUnit } from './formatting.js';

const INK = '#2166ac';

/** The greatest of 1, 2 or 5 times a power of ten that is no more than the value. */
function roundDown(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((step) => step * power <= value) ?? 1);
}

/** A sample of what a value looks like. */
function swatch(encoding: Encoding, index: number, value?: unknown): TemplateResult {
  const { channel } = encoding;
  const amount = index < 0 || isChart(channel) ? NaN : encoding.amountOf(value);
  const color = cssColor(encoding.colorAt(index));
  const side = Math.max(16, channel === 'size' ? amount + 2 || 0 : 0);
  const shape =
    index < 0 && /^(size|rotation|pie|bars|sparkline)$/.test(channel)
      ? svg`<circle r="3" fill="none" stroke="#6e6e6e" />`
      : channel === 'size'
        ? svg`<circle r=${amount / 2} fill=${INK} fill-opacity="0.75" />`
        : channel === 'rotation'
          ? svg`<polygon points="0,-7 5,7 0,3 -5,7" fill=${INK} transform="rotate(${amount})" />`
          : channel.startsWith('stroke')
            ? svg`<line x1="-9" x2="9" stroke=${channel === 'stroke' || index < 0 ? color : INK} stroke-width=${channel === 'stroke' ? 3 : amount || 1} />`
            : svg`<rect x="-8" y="-8" width="16" height="16" rx="2" stroke="#0002" fill=${channel === 'opacity' && index >= 0 ? INK : color} fill-opacity=${channel === 'opacity' ? amount || 1 : 1} />`;
  return html`<svg aria-hidden="true" width=${side} height=${side} viewBox="${-side / 2} ${-side / 2} ${side} ${side}">${shape}</svg>`;
}

function classEntries(
  encoding: Encoding,
  { host, strings }: UiContext,
): { text: string; value: unknown }[] {
  const { kind, categories, breaks, least, most, count } = encoding.scale;
  if (kind === 'categories')
    return Array.from({ length: count }, (_, index) => ({
      text: categories[index] ?? strings.lcKeyOther,
      value: categories[index] ?? '\0',
    }));
  const edges = [least, ...breaks, most];
  const format = tickFormat(edges, encoding, host);
  return edges.slice(1).map((to, index) => {
    const from = edges[index];
    const isOpen = index ? index === breaks.length && to <= from : from >= to;
    const text = !isOpen
      ? `${format(from)} – ${format(to)}`
      : index
        ? `≥ ${format(from)}`
        : breaks.length
          ? `< ${format(to)}`
          : format(to);
    return { text: withUnit(text, encoding), value: index ? from : Math.min(from, to - 1) };
  });
}

function nestedCircles(encoding: Encoding, host: Element): TemplateResult | typeof nothing {
  const greatest = roundDown(
    Math.max(Math.abs(encoding.scale.most), Math.abs(encoding.scale.least)),
  );
  if (!greatest) return nothing;
  const values = [greatest, roundDown(greatest / 3), roundDown(greatest / 15)];
  const format = tickFormat(values, encoding, host);
  const width = encoding.amountOf(greatest);
  const height = Math.max(width, 30) + 8;
  const circles = values.map((value, at) => {
    const diameter = encoding.amountOf(value);
    const y = 7 + (at * (height - 12)) / 2;
    return svg`<circle cx=${width / 2 + 1} cy=${height - diameter / 2} r=${diameter / 2} />
      <polyline points="${width / 2 + 1},${height - diameter} ${width + 4},${height - diameter} ${width + 12},${y}" opacity="0.4" />
      <text x=${width + 15} y=${y + 4}>${withUnit(format(value), encoding)}</text>`;
  });
  return html`<svg class="mapml-circles" width=${width + 25 + 7 * Math.max(...values.map((value) => withUnit(format(value), encoding).length))} height=${height + 2}>${circles}</svg>`;
}

function continuous(
  encoding: Encoding,
  { host, strings }: UiContext,
): TemplateResult | typeof nothing {
  const { channel, scale, colors } = encoding;
  if (channel === 'size') return nestedCircles(encoding, host);
  if (/^(height|base|model-scale)$/.test(channel)) {
    const ends = [scale.least, scale.most];
    return html`${withUnit(ends.map(tickFormat(ends, encoding, host)).join(' – '), encoding)}`;
  }
  const values =
    channel === 'rotation'
      ? [scale.least, scale.most]
      : [scale.least, (scale.least + scale.most) / 2, scale.most];
  const format = tickFormat(values, encoding, host);
  const textOf = (value: number): string => withUnit(format(value), encoding);
  if (!/^(fill|stroke|heat)$/.test(channel))
    return html`<ul>${values.map((value) => html`<li>${swatch(encoding, 0, value)}${textOf(value)}</li>`)}</ul>`;
  const stops = Array.from({ length: 17 }, (_, at) =>
    cssColor(colors[Math.round((at * (colors.length - 1)) / 16)]),
  );
  const ends =
    channel === 'heat' ? [strings.keyLow, strings.keyHigh] : [scale.least, scale.most].map(textOf);
  return html`<div class="mapml-ramp" style=${styleMap({ background: `linear-gradient(to right, ${stops.join()})` })}></div>
    <div class="mapml-ramp-ends">${ends.map((text) => html`<span>${text}</span>`)}</div>`;
}

function encodingKey(theme: Theme, encoding: Encoding, ui: UiContext): TemplateResult {
  const { channel, scale, names, label } = encoding;
  const entry = (index: number, text: string, value?: unknown): TemplateResult =>
    html`<li><button type="button" part="key-entry" aria-pressed=${!encoding.hidden.has(index)} @click=${() => theme.toggle(encoding, index)}>${swatch(encoding, index, value)}${text}</button></li>`;
  const isClassed = scale.kind !== 'continuous' && !isChart(channel) && channel !== 'heat';
  const body = isChart(channel)
    ? html`<ul>${(channel === 'sparkline' ? [`${names[0]} → ${names.at(-1)}`] : names).map((name, index) => html`<li>${swatch(encoding, index)}${name}</li>`)}</ul>`
    : isClassed
      ? html`<ul>${classEntries(encoding, ui).map(({ text, value }, index) => entry(index, text, value))}</ul>`
      : continuous(encoding, ui);
  const hasMissing = channel !== 'heat' && (scale.hasMissing || theme.hasGaps);
  return html`<div role="group" aria-label=${label}>
    <h3>${label}</h3>${body}${hasMissing ? html`<ul>${entry(-1, ui.strings.keyMissing)}</ul>` : nothing}
  </div>`;
}

/** The topmost layer's first. @param tokens Those of `controlslist`. */
export function layerKeys(ui: UiContext, tokens: string[]): TemplateResult[] {
  const layers = ui.layers.layers.filter(({ isOn }) => isOn).reverse();
  return (tokens.includes('nokey') ? [] : layers).flatMap((layer) => {
    const theme = layer.body?.theme;
    if (theme?.encodings.length)
      return theme.encodings.map((encoding) => encodingKey(theme, encoding, ui));
    const styles = tokens.includes('key') ? layerKey(layer, ui, false) : nothing;
    return styles === nothing ? [] : [html`<div><h3>${layer.label}</h3>${styles}</div>`];
  });
}
