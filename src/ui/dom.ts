import { contains, type Point } from '../geometry/box.js';
import type { Camera, Spot } from '../view/camera.js';
import type { UiContext } from './context.js';

/** Where to put something that is behind the eye. */
export const OFF_SCREEN: Point = [-1e5, -1e5];

/** Where an event happened, in viewport pixels, allowing for any CSS scaling of the viewer. */
export function pixelOf(
  { clientX, clientY }: { clientX: number; clientY: number },
  { viewport }: UiContext,
): Point {
  const { left, top, width, height } = viewport.getBoundingClientRect();
  const scale = (shown: number, laidOut: number): number =>
    Math.abs(shown - laidOut) < 1 ? 1 : laidOut / shown;
  return [
    (clientX - left) * scale(width, viewport.offsetWidth),
    (clientY - top) * scale(height, viewport.offsetHeight),
  ];
}

/**
 * The pixel for something pinned to the ground. It stays in its own copy of the world while that is
 * in view, and is otherwise in the nearest. Behind the eye, it is far off the screen.
 */
export function anchorPixel(anchor: Spot, camera: Camera): Point {
  const staysPut = camera.repeats && contains(camera.footprint.box, [anchor[0], anchor[1]]);
  return camera.toPixel(anchor, staysPut ? 0 : undefined) ?? OFF_SCREEN;
}

export function focusOn(element: Element | null | undefined): void {
  (element as HTMLElement | null | undefined)?.focus({ preventScroll: true });
}

/** The elements inside that Tab stops at. */
export function tabStops(parent: Element): HTMLElement[] {
  const candidates = parent.querySelectorAll<HTMLElement>(
    'a[href], button, input, select, textarea, summary, iframe, [tabindex]',
  );
  return [...candidates].filter(
    (element) =>
      element.tabIndex >= 0 && !element.matches(':disabled') && element.getClientRects().length > 0,
  );
}

/** Marks an event as dealt with, so that neither the browser nor an outer handler acts on it. */
export function consume(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

export function isFullscreen(element: Element): boolean {
  return element.matches(':fullscreen');
}

export function toggleFullscreen(element: Element): void {
  (isFullscreen(element) ? document.exitFullscreen() : element.requestFullscreen()).catch(() => {});
}

export const IS_APPLE = /Mac|iPhone|iPad/.test(globalThis.navigator?.userAgent ?? '');
