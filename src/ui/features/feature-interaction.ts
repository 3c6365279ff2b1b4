import { html, nothing, type TemplateResult } from 'lit';
import { centerOf, contains, type Point } from '../../geometry/box.js';
import { propertyTable } from '../../formats/geojson-to-mapml.js';
import { captionOf } from '../../markup/features/feature-text.js';
import { urlAttribute } from '../../markup/documents/origin.js';
import { partOf } from '../../markup/tree.js';
import { markerBox } from '../../scene/markers.js';
import { pick } from '../../scene/picker.js';
import type { Part, Row } from '../../data/row.js';
import { clamp } from '../../support/numbers.js';
import type { UiContext } from '../context.js';
import { consume, focusOn, pixelOf } from '../dom.js';
import type { Popup, PopupPage } from '../popups/popup.js';
import { followLink } from './links.js';
import { StandIns } from './stand-ins.js';
import {
  anchorOf,
  identityOf,
  isInteractive,
  linkOf,
  nameOf,
  partsOf,
  refind,
  targetOf,
  targetsOf,
  type Target,
} from './target.js';
import { zoomLink } from './zoom-link.js';

/** How far a pointer may miss a line or marker. */
const SLACK_PX = { mouse: 3, touch: 14 };
const STEPS: Record<string, 1 | -1> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** Fires an event on a feature's element, and says whether its default action should go ahead. */
function relay(row: Row, event: Event, originalEvent: Event): boolean {
  if (!(row.source instanceof Element)) return true;
  return (
    row.source.dispatchEvent(Object.assign(event, { originalEvent })) && !originalEvent.cancelBubble
  );
}

/** Makes features behave like elements: hover, click, focus, keys, tooltips and popups. */
export class FeatureInteraction {
  readonly standIns: StandIns;
  #ui: UiContext;
  #popup: Popup;
  #pointerPx?: Point;
  #isTooltipDismissed = false;
  /** The parts of the open feature when its popup was filled. They are replaced when it is edited. */
  #shownParts?: readonly Part[];

  constructor(ui: UiContext, popup: Popup, sceneChanged: () => void) {
    this.#ui = ui;
    this.#popup = popup;
    this.standIns = new StandIns(ui, sceneChanged);
    const { viewport, overlay, view, signal } = ui;
    viewport.addEventListener(
      'pointermove',
      (event) => event.pointerType !== 'touch' && !view.isMoving && this.#hover(event),
      { signal },
    );
    viewport.addEventListener('pointerleave', () => this.#hover(), { signal });
    view.on('movestart', () => this.#hover(), signal);
    // A focus listener on an SVG element would make it focusable itself.
    viewport.addEventListener('focusin', (event) => this.#onFocusChange(event, 'focus'), {
      signal,
    });
    viewport.addEventListener('focusout', (event) => this.#onFocusChange(event, 'blur'), {
      signal,
    });
    for (const type of ['keydown', 'keyup'] as const)
      overlay.addEventListener(type, (event) => this.#onKey(event), { signal });
  }

  /** The interactive feature under a pointer, or (if `orNamed` is set) failing that one with a caption. */
  targetAt(event: MouseEvent, orNamed = false): Target | undefined {
    const { view, features } = this.#ui;
    // A screen reader clicks the element itself, with no pointer.
    if (event.type === 'click' && !event.detail) return this.standIns.targetAt(event.target);
    const items = features.filter(({ layer, opacity }) => layer && opacity > 0);
    const slackPx =
      (event as PointerEvent).pointerType === 'touch' ? SLACK_PX.touch : SLACK_PX.mouse;
    const [x, y] = view.toPcrs(pixelOf(event, this.#ui));
    const hit =
      pick(items, [x, y], view, slackPx, (candidate) => isInteractive(targetOf(candidate))) ??
      (orNamed
        ? pick(items, [x, y], view, slackPx, ({ row }) => captionOf(row.source) !== '')
        : undefined);
    return hit && targetOf(hit);
  }

  targetFor(row: Row): Target | undefined {
    const items = this.#ui.features.filter(({ layer }) => layer);
    const item = items.find(({ batch }) => batch === row.batch);
    if (item) return targetsOf({ item, row })[0];
    // A clustered layer draws copies of its shapes.
    return items.flatMap((other) =>
      other.batch.rows
        .filter(({ source }) => source === row.source)
        .flatMap((copy) => targetsOf({ item: other, row: copy })),
    )[0];
  }

  /** Whether a click on a link should give way to a query of a layer above it. */
  isCovered(target: Target): boolean {
    const { layers } = this.#ui.layers;
    return layers
      .slice(layers.findIndex(({ element }) => element === target.item.layer) + 1)
      .some((layer) => layer.isQueryable);
  }

  /** Fires `click` on the feature and, unless a script objects, opens it. */
  activate(target: Target, event: Event, at?: Point): void {
    const { clientX, clientY, ctrlKey, shiftKey, altKey, metaKey, pointerType } =
      event as PointerEvent;
    const click = new PointerEvent('click', {
      cancelable: true,
      clientX,
      clientY,
      ctrlKey,
      shiftKey,
      altKey,
      metaKey,
      pointerType,
    });
    if (relay(target.row, click, event)) this.open(target, at);
  }

  /** Follows the link, or opens or closes the popup. */
  open(target: Target, at?: Point): void {
    const { row, item } = target;
    const link = linkOf(target);
    const { expanded } = this.standIns;
    if (link) void followLink(link, item.layer!, this.#ui);
    else if (!(row.source instanceof Element) && row.source.cluster)
      this.#openCluster(target, row.source.cluster.opensAt());
    else if (expanded && identityOf(expanded) === identityOf(target)) this.#popup.close();
    else if (isInteractive(target)) this.#openPopup(target, at);
  }

  update(): void {
    const { standIns } = this;
    const open = standIns.expanded && refind(standIns.expanded, this.#ui.features);
    if (standIns.expanded && !open) this.#popup.close(false);
    else if (open && open.row.parts !== this.#shownParts) this.#refill(open);
    standIns.update();
  }

  #hover(event?: PointerEvent): void {
    const target = event && this.targetAt(event, true);
    const before = this.standIns.hovered;
    if (!target && !before) return;
    if (!target || !before || identityOf(target) !== identityOf(before))
      this.#isTooltipDismissed = false;
    this.standIns.hovered = target;
    this.#pointerPx = event && pixelOf(event, this.#ui);
    this.#ui.viewport.classList.toggle('mapml-pointing', Boolean(target && isInteractive(target)));
    this.standIns.update();
    this.#ui.render();
  }

  dismissTooltip(): void {
    this.#isTooltipDismissed = true;
    this.#ui.render();
  }

  #onFocusChange(event: FocusEvent, type: 'focus' | 'blur'): void {
    const target = this.standIns.targetAt(event.target);
    this.#isTooltipDismissed = false;
    if (target) relay(target.row, new FocusEvent(type, { cancelable: true }), event);
    // Focus is between elements during a blur, and what it is going to must not be rearranged away.
    if (type === 'blur' && this.#ui.frame.contains(event.relatedTarget as Node)) {
      if (!this.#ui.viewport.contains(event.relatedTarget as Node))
        setTimeout(() => this.#refresh(false));
    } else this.#refresh(!target && type === 'focus');
  }

  #refresh(relists: boolean): void {
    if (this.#ui.signal.aborted) return;
    this.standIns.update(relists);
    this.#ui.render();
  }

  #onKey(event: KeyboardEvent): void {
    const target = this.standIns.targetAt(event.target);
    if (!target) return;
    const { type, key, code, ctrlKey, shiftKey, altKey, metaKey, repeat } = event;
    const goesAhead = relay(
      target.row,
      new KeyboardEvent(type, {
        cancelable: true,
        key,
        code,
        ctrlKey,
        shiftKey,
        altKey,
        metaKey,
        repeat,
      }),
      event,
    );
    if (!goesAhead || type === 'keyup' || altKey || ctrlKey || metaKey) return;
    if (key === 'Enter' || key === ' ') this.activate(target, event);
    else if (key === 'Escape') focusOn(this.#ui.viewport);
    else if (Object.hasOwn(STEPS, key))
      this.standIns.focus(this.standIns.neighbour(target, STEPS[key], true) ?? target);
    else return;
    consume(event);
  }

  #openCluster(target: Target, zoom: number): void {
    const { view, motion, viewport } = this.#ui;
    focusOn(viewport);
    motion.easeTo({ center: centerOf(target.row.box), zoom: view.limitZoom(zoom) });
  }

  #openPopup(target: Target, at?: Point): void {
    this.#popup.close(false);
    this.standIns.expanded = target;
    this.#popup.open(this.#pageFor(target, at));
    this.standIns.update();
  }

  /** Follows an edit. Content that is as it was stays, with its scroll position and whatever was typed into it. */
  #refill(target: Target): void {
    const before = this.#popup.page!;
    const page = this.#pageFor(
      target,
      contains(target.row.box, before.anchor) ? before.anchor : undefined,
    );
    this.#popup.replace(
      page.content.isEqualNode(before.content) ? { ...page, content: before.content } : page,
    );
  }

  #pageFor(target: Target, at?: Point): PopupPage {
    const { strings, viewport } = this.#ui;
    const { row, item } = target;
    const { source } = row;
    const content = document.createElement('div');
    if (source instanceof Element)
      partOf(source, 'map-properties')?.childNodes.forEach((node) =>
        content.append(node.cloneNode(true)),
      );
    else content.append(propertyTable(source.properties, strings));
    const marker = partsOf(target).every(({ look }) => look.kind === 'marker')
      ? partsOf(target)[0]
      : undefined;
    const isLoneMarker = marker && row.box[0] === row.box[2] && row.box[1] === row.box[3];
    this.#shownParts = row.parts;
    item.palette.prefer();
    return {
      label: nameOf(target, strings),
      content,
      anchor: at && !isLoneMarker ? at : anchorOf(target),
      liftPx:
        marker && (isLoneMarker || !at) ? -markerBox(item.palette.paintOf(marker.look))[1] : 0,
      position: 1,
      total: 1,
      zoomTo: zoomLink(source instanceof Element ? source : row, this.#ui),
      turn: (step) => {
        const next = this.standIns.neighbour(target, step, false);
        this.#popup.close(!next);
        if (next) this.standIns.focus(next);
      },
      onClose: (wantsFocusBack) => {
        const current = refind(target, this.#ui.features);
        if (wantsFocusBack && current) this.standIns.focus(current);
        else if (wantsFocusBack) focusOn(viewport);
        this.standIns.expanded = undefined;
        this.standIns.update();
      },
    };
  }

  get #subject(): Target | undefined {
    const { hovered, focused, expanded } = this.standIns;
    const subject = hovered ?? focused;
    return subject &&
      partsOf(subject).length &&
      !this.#isTooltipDismissed &&
      !(expanded && identityOf(expanded) === identityOf(subject))
      ? subject
      : undefined;
  }

  /** The tooltip, and a link's address. Screen readers have both from the stand-in. */
  render(): TemplateResult | typeof nothing {
    const subject = this.#subject;
    if (!subject) return nothing;
    const link = linkOf(subject);
    const isNamed = captionOf(subject.row.source) || !this.standIns.hovered;
    return html`${isNamed ? html`<div class="mapml-tooltip" part="tooltip" aria-hidden="true">${nameOf(subject, this.#ui.strings)}</div>` : nothing}
    ${link ? html`<div class="mapml-link-preview" part="link-preview" aria-hidden="true">${link.getAttribute('href')!.startsWith('#') ? link.getAttribute('href') : urlAttribute(link, 'href')}</div>` : nothing}`;
  }

  place(): void {
    const { frame, view } = this.#ui;
    const subject = this.#subject;
    const tooltip = subject && frame.querySelector<HTMLElement>('.mapml-tooltip');
    if (!tooltip) return;
    const [x, y] = (this.standIns.hovered && this.#pointerPx) || view.toPixel(anchorOf(subject));
    const fitsBelow = y + 22 + tooltip.offsetHeight < view.heightPx;
    tooltip.style.left = `${clamp(x - tooltip.offsetWidth / 2, 0, view.widthPx - tooltip.offsetWidth)}px`;
    tooltip.style.top = `${Math.max(0, fitsBelow ? y + 22 : y - 12 - tooltip.offsetHeight)}px`;
  }
}
