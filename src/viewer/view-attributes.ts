import type { Projection } from '../crs/projection.js';
import { findProjection } from '../crs/registry.js';
import { awaitProjection } from '../layers/unknown-projection.js';
import { numberAttribute } from '../support/numbers.js';
import { warn } from '../support/warnings.js';
import type { View } from '../view/view.js';
import { WRAP_MODES, type Wrapping } from '../view/wrapping.js';

const NAMES = ['lon', 'lat', 'zoom'] as const;

/** What a viewer's `wrap` asks for. As with any switch in HTML, its bare name turns it on. */
export function wrapModeOf(viewer: Element): Wrapping['mode'] {
  const written = viewer.getAttribute('wrap')?.trim().toLowerCase();
  return written === '' ? 'on' : (WRAP_MODES.find((mode) => mode === written) ?? 'auto');
}

/** Keeps `lat`, `lon`, `zoom` and `projection` and the view in step, in both directions. */
export class ViewAttributes {
  /** False until the view has been set from the attributes, which waits for the projection to be defined. */
  hasStarted = false;
  #host: Element;
  #view: View;
  #isDirty = true;
  #isReflecting = false;
  #isHolding = false;

  constructor(host: Element, view: View) {
    this.#host = host;
    this.#view = view;
    for (const event of ['zoomend', 'moveend'] as const) view.on(event, () => this.#reflect());
  }

  /** Hears of a write to `lat`, `lon` or `zoom`, and says whether it was the author's. */
  written(): boolean {
    this.#isDirty ||= !this.#isReflecting;
    return !this.#isReflecting;
  }

  /** Runs something that may move the view, without its overwriting attributes that are still to be applied. */
  holding(action: () => void): void {
    this.#isHolding = this.#isDirty;
    action();
    this.#isHolding = false;
  }

  /** Takes on the projection that the attribute names. Says whether that was a change. */
  applyProjection(): boolean {
    const name = this.#host.getAttribute('projection')?.trim() || 'OSMTILE';
    const projection = findProjection(name);
    if (!projection)
      awaitProjection(
        this.#host,
        name,
        () => this.#host.getAttribute('projection')?.trim() === name,
      );
    if (!projection || (this.hasStarted && projection === this.#view.projection)) return false;
    this.#moveInto(projection);
    return true;
  }

  #moveInto(projection: Projection): void {
    const [lon, lat, zoom] = this.#read();
    this.#isDirty = false;
    this.#view.setProjection(projection, [lon, lat], zoom);
    this.hasStarted = true;
  }

  /**
   * Takes on `wrap`, and says whether that changed the camera.
   * @param isAskedFor Whether the content is of a kind that `auto` repeats the world for.
   */
  applyWrap(isAskedFor: boolean): boolean {
    const host = this.#host;
    const { name, period } = this.#view.projection;
    const mode = wrapModeOf(host);
    const written = host.getAttribute('wrap');
    if (written?.trim() && written.trim().toLowerCase() !== mode)
      warn(host, `wrap="${written}" is ignored; expected auto, on or off`);
    if (mode === 'on' && !period)
      warn(
        host,
        `wrap="on" is ignored: copies of ${name} do not fit side by side; expected OSMTILE or WGS84`,
      );
    return this.#view.setWrapping({ mode, isAskedFor });
  }

  /** Makes one move of all that has been written since the last. */
  applyPlace(): void {
    if (!this.#isDirty || !this.hasStarted) return;
    this.#isDirty = false;
    const [lon, lat, zoom] = this.#read();
    const view = this.#view;
    const [viewLon, viewLat] = view.location;
    // Going through degrees again would nudge a centre that has not been asked to move.
    if (lon === viewLon && lat === viewLat) view.jumpTo(view.center, zoom);
    else if (!view.jumpToLocation([lon, lat], zoom))
      warn(this.#host, `lat="${lat}" lon="${lon}" is nowhere in ${view.projection.name}`);
    this.#reflect();
  }

  #read(): number[] {
    const current = [...this.#view.location, this.#view.zoom];
    return NAMES.map((name, index) => {
      const text = this.#host.getAttribute(name);
      const value = numberAttribute(this.#host, name);
      if (text?.trim() && value === undefined)
        warn(
          this.#host,
          `${name}="${text}" is ignored; expected a number, with a point for decimals`,
        );
      return value ?? (this.hasStarted ? current[index] : 0);
    });
  }

  #reflect(): void {
    if (this.#isHolding) return;
    const values = [...this.#view.location, this.#view.zoom];
    this.#isDirty = false;
    this.#isReflecting = true;
    NAMES.forEach((name, index) => {
      const written = numberAttribute(this.#host, name) ?? (this.hasStarted ? undefined : 0);
      if (Number.isFinite(values[index]) && written !== values[index])
        this.#host.setAttribute(name, String(values[index]));
    });
    this.#isReflecting = false;
  }
}
