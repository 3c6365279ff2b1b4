/** The divider that a visitor drags to compare layers. Those with the same `swipe` share one. */
import { html, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { LayerModel } from '../../layers/layer-model.js';
import { fillIn } from '../../locale/strings.js';
import { clamp } from '../../support/numbers.js';
import type { UiContext } from '../context.js';
import { consume, focusOn, pixelOf } from '../dom.js';
import { icon } from '../icons.js';

/** In percentages. */
const STEPS: Record<string, number> = {
  ArrowLeft: -2,
  ArrowDown: -2,
  ArrowRight: 2,
  ArrowUp: 2,
  PageDown: -10,
  PageUp: 10,
  Home: -100,
  End: 100,
};

function divider(layers: LayerModel[], ui: UiContext): TemplateResult {
  const now = Math.round(1000 * layers[0].swipe!) / 10;
  const moveTo = (percentage: number): void => {
    const text = String(Math.round(10 * clamp(percentage, 0, 100)) / 10);
    for (const { element } of layers) ui.write(element, 'swipe', text);
    ui.flush();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!Object.hasOwn(STEPS, event.key) || event.altKey) return;
    consume(event);
    moveTo(now + STEPS[event.key]);
  };
  const onPress = (event: PointerEvent): void => {
    const element = event.currentTarget as HTMLElement;
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    focusOn(element.firstElementChild);
  };
  const onMove = (event: PointerEvent): void => {
    if ((event.currentTarget as Element).hasPointerCapture(event.pointerId))
      moveTo((100 * pixelOf(event, ui)[0]) / ui.view.widthPx);
  };
  const label = fillIn(ui.strings.lcSwipe, {
    label: layers.map((layer) => layer.label).join(', '),
  });
  return html`<div class="mapml-swipe" part="swipe" .style=${`left:${now}%`} @pointerdown=${onPress} @mousedown=${consume} @pointermove=${onMove}>
    <div class="mapml-card" role="slider" tabindex="0" aria-label=${label} aria-valuenow=${now} aria-valuemin="0" aria-valuemax="100" @keydown=${onKeyDown}>${icon('swipe')}</div>
  </div>`;
}

export function swipeDividers(ui: UiContext): unknown {
  const swiped = ui.layers.layers.filter(({ isOn, swipe }) => isOn && swipe !== undefined);
  const groups = [...new Set(swiped.map(({ swipe }) => swipe))].map((at) =>
    swiped.filter(({ swipe }) => swipe === at),
  );
  return repeat(
    groups,
    ([first]) => first,
    (layers) => divider(layers, ui),
  );
}
