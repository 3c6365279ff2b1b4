import { idOf } from '../../markup/features/feature-text.js';
import { outlineOf } from '../../scene/outline.js';
import { isShown, roleOf, type Paint, type Part } from '../../data/row.js';
import { computedPaint } from '../../style/computed-paint.js';
import { pathFor, svgElement } from '../../style/svg.js';
import { sameItems } from '../../support/lists.js';
import type { UiContext } from '../context.js';
import { nameOf, partsOf, targetBox, type Target } from './target.js';

/** The real element that takes focus, and has a role and a name, on behalf of a feature drawn on the GPU. */
export class StandIn {
  readonly element = svgElement('g', [['tabindex', '-1']]);
  target: Target;
  /** Whether the canvas must leave the feature out for this to look right, as when hovering makes it fainter or thinner. */
  needsLifting = false;
  #ui: UiContext;
  #parts: readonly Part[] = [];
  #drawn: unknown[] = [];

  constructor(target: Target, ui: UiContext) {
    this.target = target;
    this.#ui = ui;
  }

  /** While it is hovered or focused it is painted, so that CSS for those states shows. Otherwise it is an unseen box. */
  update({
    isHovered,
    isFocused,
    isExpanded,
  }: {
    isHovered: boolean;
    isFocused: boolean;
    isExpanded: boolean;
  }): void {
    const { element, target } = this;
    const { view, strings } = this.#ui;
    const state = [
      target.row.parts,
      target.item.palette.revision,
      target.item.opacity,
      view.center,
      view.resolution,
      view.widthPx,
      view.heightPx,
      isHovered,
      isFocused,
      isExpanded,
      strings.dfFeatureCaption,
    ];
    if (sameItems(state, this.#drawn)) return;
    if (state[0] !== this.#drawn[0]) {
      const looks = this.#parts.map(({ look }) => look);
      this.#parts = partsOf(target);
      if (
        !sameItems(
          looks,
          this.#parts.map(({ look }) => look),
        )
      )
        element.replaceChildren(...this.#parts.map(({ look }) => pathFor(look)));
    }
    this.#drawn = state;

    const role = target.partLink ? 'link' : (roleOf(target.row) ?? 'img');
    const set = (name: string, value: string | false): void =>
      value ? element.setAttribute(name, value) : element.removeAttribute(name);
    set('role', role);
    set('aria-label', nameOf(target, strings));
    set('aria-expanded', role === 'button' && String(isExpanded));
    set('data-fid', idOf(target.row.source));
    set(
      'class',
      `mapml-feature${role === 'link' ? ' map-a' : ''}${isHovered ? ' mapml-hovered' : ''}`,
    );
    const isActive = isHovered || isFocused;
    element.style.cssText = isActive
      ? `filter:opacity(${target.item.opacity})`
      : 'opacity:0!important;pointer-events:none!important';
    this.needsLifting = false;
    if (isActive) this.#paint();
    else this.#drawBox();
  }

  #drawBox(): void {
    const { view } = this.#ui;
    const [west, south, east, north] = targetBox(this.target);
    const [left, top] = view
      .toPixel([west, north])
      .map((value) => Math.max(0, Math.round(value) - 8));
    const [right, bottom] = view
      .toPixel([east, south])
      .map((value, axis) => Math.min(Math.round(value) + 8, axis ? view.heightPx : view.widthPx));
    [...this.element.children].forEach((path, index) =>
      path.setAttribute('d', index ? '' : `M${left} ${top}H${right}V${bottom}H${left}z`),
    );
  }

  #paint(): void {
    const { view } = this.#ui;
    const { palette, isInvisible } = this.target.item;
    const resting = this.#parts.map(({ look }) => palette.paintOf(look));
    palette.prefer();
    const paths = [...this.element.children] as SVGPathElement[];
    // The paths are reused: replacing one between a press and its release would lose the click.
    paths.forEach(
      (path, index) => (path.style.cssText = pathFor(this.#parts[index].look).style.cssText),
    );
    const active = paths.map((path) =>
      computedPaint(path, { unsupported() {}, picture: () => undefined }),
    );
    this.needsLifting =
      !isInvisible && active.some((paint, index) => !covers(paint, resting[index]));
    this.#parts.forEach((part, index) => {
      const isPicture = part.look.kind === 'marker' && typeof resting[index].marker !== 'string';
      const paint = isPicture || isInvisible ? resting[index] : active[index];
      paths[index].setAttribute(
        'd',
        isShown(part.look, resting[index], view.zoom) ? outlineOf(part, paint, view) : '',
      );
      // The canvas has this fill already, and a second coat would darken it.
      if (
        isPicture ||
        isInvisible ||
        (!this.needsLifting && sameItems(paint.fill, resting[index].fill))
      )
        paths[index].style.setProperty('fill-opacity', '0', 'important');
    });
  }
}

/** Whether painting `over` on top of `under` looks like `over` alone. */
function covers(over: Paint, under: Paint): boolean {
  if (!under.isVisible) return true;
  const hides = (channel: 'fill' | 'stroke'): boolean =>
    over[channel][3] === 1 || under[channel][3] === 0 || sameItems(over[channel], under[channel]);
  const strokeHides =
    under.stroke[3] === 0 ||
    (hides('stroke') &&
      over.widthPx >= under.widthPx &&
      (!over.dashPx.length || sameItems(over.dashPx, under.dashPx)));
  return (
    over.isVisible &&
    hides('fill') &&
    strokeHides &&
    (over.markerSizePx >= under.markerSizePx || typeof under.marker !== 'string')
  );
}
