import { options } from '../locale/options.js';
import { matchesMedia } from '../markup/media-query.js';
import type { View } from '../view/view.js';

export const DARK_SCHEME = '(prefers-color-scheme: dark)';

const EDGES = [
  'map-top-left-easting',
  'map-bottom-right-northing',
  'map-bottom-right-easting',
  'map-top-left-northing',
];

/** Evaluates a map media query. Without a view, only the visitor's preferences are known. */
export function evaluateMedia(query: string, view: View | undefined): boolean {
  return matchesMedia(query, (name) => {
    switch (name) {
      case 'map-zoom':
        return view?.zoom;
      case 'map-projection':
        return view?.projection.name;
      case 'prefers-color-scheme':
        return matchMedia(DARK_SCHEME).matches ? 'dark' : 'light';
      case 'prefers-lang':
        return navigator.language.slice(0, 2);
      case 'prefers-map-content':
        return options.contentPreference ?? [];
      default:
        return view && EDGES.includes(name)
          ? Math.trunc(view.camera.footprint.box[EDGES.indexOf(name)])
          : undefined;
    }
  });
}

/** An `EventTarget` does not say whether it has listeners, so a list keeps its own account. */
interface Registration {
  listener: EventListenerOrEventListenerObject;
  capture: boolean;
  once: boolean;
}

function optionsOf(options?: AddEventListenerOptions | boolean): AddEventListenerOptions {
  return typeof options === 'boolean' ? { capture: options } : (options ?? {});
}

/** What `viewer.matchMedia()` returns. It fires `change` when `matches` flips. */
export class MapMediaQueryList extends EventTarget {
  readonly media: string;
  #evaluate: (query: string) => boolean;
  #watchers: Set<() => void>;
  #listeners: Registration[] = [];
  #announced = false;

  /**
   * @internal
   * @param watchers What the viewer calls after each change. A list is there only while it has listeners.
   */
  constructor(media: string, evaluate: (query: string) => boolean, watchers: Set<() => void>) {
    super();
    this.media = media;
    this.#evaluate = evaluate;
    this.#watchers = watchers;
  }

  get matches(): boolean {
    return this.#evaluate(this.media);
  }

  override addEventListener(...parameters: Parameters<EventTarget['addEventListener']>): void {
    super.addEventListener(...parameters);
    const [type, listener, options] = parameters;
    const { capture = false, once = false, signal } = optionsOf(options);
    if (type !== 'change' || !listener || signal?.aborted || this.#find(listener, capture)) return;
    if (!this.#listeners.length) this.#announced = this.matches;
    const registration = { listener, capture, once };
    this.#listeners.push(registration);
    this.#watchers.add(this.#check);
    signal?.addEventListener('abort', () => this.#forget([registration]), { once: true });
  }

  override removeEventListener(
    ...parameters: Parameters<EventTarget['removeEventListener']>
  ): void {
    super.removeEventListener(...parameters);
    const [type, listener, options] = parameters;
    if (type === 'change')
      this.#forget([this.#find(listener, optionsOf(options).capture ?? false)]);
  }

  #find(listener: unknown, capture: boolean): Registration | undefined {
    return this.#listeners.find(
      (known) => known.listener === listener && known.capture === capture,
    );
  }

  #forget(gone: (Registration | undefined)[]): void {
    this.#listeners = this.#listeners.filter((known) => !gone.includes(known));
    if (!this.#listeners.length) this.#watchers.delete(this.#check);
  }

  #check = (): void => {
    const { matches, media } = this;
    if (matches === this.#announced) return;
    this.#announced = matches;
    this.#forget(this.#listeners.filter(({ once }) => once));
    this.dispatchEvent(Object.assign(new Event('change'), { matches, media }));
  };
}
