import { VIEWER_SELECTOR } from '../markup/tree.js';
import { layersIn } from '../layers/layer-list.js';
import { toNumber } from '../support/numbers.js';
import { viewModeOf } from '../view/modes.js';

/**
 * Keeps a viewer's place and checked layers in the page's fragment, as `#name=zoom/lat/lon/layers`, with `&` between maps.
 * Layers are listed by id, or else by position from 0, with commas between. A map that can turn adds `/bearing/pitch/view`.
 */
export class Permalink {
  #host: HTMLElement;
  /** The state when the page last set it or was told of it. The fragment is left alone until something changes. */
  #known?: string;

  constructor(host: HTMLElement, signal: AbortSignal) {
    this.#host = host;
    addEventListener('hashchange', () => this.restore(), { signal });
  }

  get #key(): string {
    const host = this.#host;
    const position = [
      ...(host.getRootNode() as ParentNode).querySelectorAll(`:is(${VIEWER_SELECTOR})[permalink]`),
    ].indexOf(host);
    return `${encodeURIComponent(host.getAttribute('permalink') || host.id || (position > 0 ? `map${position + 1}` : 'map'))}=`;
  }

  /** Writes the fragment's state, if it has any for this viewer, into the markup. */
  restore(): void {
    const host = this.#host;
    if (!host.hasAttribute('permalink')) return;
    const key = this.#key;
    const [zoom, lat, lon, checked, bearing, pitch, view] =
      fragmentParts()
        .find((part) => part.startsWith(key))
        ?.slice(key.length)
        .split('/') ?? [];
    if ([zoom, lat, lon].some((value) => toNumber(value) === undefined)) return;
    const values = { zoom, lat, lon, ...(pitch && { view: view ?? 'map', bearing, pitch }) };
    for (const [name, value] of Object.entries(values)) host.setAttribute(name, value);
    if (checked !== undefined)
      layersIn(host).forEach((layer, index) =>
        layer.toggleAttribute('checked', checked.split(',').includes(nameOf(layer, index))),
      );
    this.#known = undefined;
  }

  save(): void {
    const host = this.#host;
    if (!host.hasAttribute('permalink')) return;
    const numbers = (...names: string[]): number[] =>
      names.map((name) => Number(Number(host.getAttribute(name)).toFixed(7)));
    const state = [
      ...numbers('zoom', 'lat', 'lon'),
      layersIn(host).flatMap((layer, index) =>
        layer.hasAttribute('checked') ? [nameOf(layer, index)] : [],
      ),
      ...(host.matches('[bearing], [pitch], [view]')
        ? [...numbers('bearing', 'pitch'), viewModeOf(host)]
        : []),
    ].join('/');
    const isChange = this.#known !== undefined && state !== this.#known;
    this.#known = state;
    if (!isChange) return;
    const key = this.#key;
    const url = Object.assign(new URL(location.href), {
      hash: [...fragmentParts().filter((part) => !part.startsWith(key)), key + state].join('&'),
    });
    try {
      history.replaceState(history.state, '', url);
    } catch {
      // Browsers refuse when it is done too often, and in a srcdoc frame.
    }
  }
}

function fragmentParts(): string[] {
  return location.hash.slice(1).split('&').filter(Boolean);
}

function nameOf(layer: Element, index: number): string {
  return encodeURIComponent(layer.id) || String(index);
}
