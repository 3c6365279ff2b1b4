import { html, nothing, type TemplateResult } from 'lit';
import type { UiContext } from '../context.js';

/**
 * A bar that steps along while there is no telling how long loading will take, and fills while a large layer is read and drawn.
 * It does not glide: with no graphics card, the frames for that made loading a third slower.
 */
export function progressBar({ layers, strings }: UiContext, isPreparing: boolean): TemplateResult {
  const batches = layers.longRuns;
  const read = batches.filter(({ revision }) => revision > 0).length;
  const isMeasured = read < batches.length || (read > 0 && isPreparing);
  // Finding the features is the first step, and drawing them the last.
  const percent = isMeasured ? Math.round((100 * (read + 1)) / (batches.length + 2)) : undefined;
  return html`<div class="mapml-progress" part="progress" role="progressbar" aria-label=${strings.mapLoading} aria-valuenow=${percent ?? nothing} .style=${percent ? `width:${percent}%` : ''}></div>`;
}
