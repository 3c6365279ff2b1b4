/** What a click on a GeoTIFF shows. Loaded on demand. */
import { markupElement } from '../../markup/element.js';
import { numberFormatFor } from '../../locale/strings.js';
import type { Reading } from '../../sources/raster/raster.js';
import type { UiContext } from '../context.js';

export function valuesTable(readings: Reading[], { host, strings }: UiContext): HTMLElement {
  const table = document.createElement('table');
  for (const { name, band = 0, value, unit } of readings) {
    const settings =
      Math.abs(value) < 100 ? { maximumSignificantDigits: 5 } : { maximumFractionDigits: 2 };
    const text = Number.isFinite(value)
      ? `${numberFormatFor(host, settings).format(value)} ${unit ?? ''}`
      : strings.keyMissing;
    const row = table.insertRow();
    row.append(markupElement('th', { scope: 'row' }, name ?? `${strings.popupBand} ${band + 1}`));
    row.insertCell().textContent = text.trim();
  }
  return table;
}
