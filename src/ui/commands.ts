/** What the viewer's API shares with its controls, and needs before they have loaded. */
import type { UiContext } from './context.js';
import { focusOn } from './dom.js';

export const CONTROL_TOKENS = [
  'key',
  'nokey',
  'nozoom',
  'noreload',
  'nofullscreen',
  'nolayer',
  'noscale',
  'search',
  'geolocation',
  'compass',
  'view',
  'static',
  'featureindex',
];

export function reloadView({ history, viewport }: UiContext): void {
  history.reload();
  focusOn(viewport);
}
