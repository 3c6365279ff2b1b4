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
          ? Math.trunc(view.bounds[EDGES.indexOf(name)])
          : undefined;
    }
  });
}

/** What `viewer.matchMedia()` returns. It fires `change` when `matches` flips. */
export class MapMediaQueryList extends EventTarget {
  readonly media: string;
  #evaluate: (query: string) => boolean;
  #watch: (check: () => void) => void;
  #announced?: boolean;

  /** @internal */
  constructor(
    media: string,
    evaluate: (query: string) => boolean,
    watch: (check: () => void) => void,
  ) {
    super();
    this.media = media;
    this.#evaluate = evaluate;
    this.#watch = watch;
  }

  get matches(): boolean {
    return this.#evaluate(this.media);
  }

  override addEventListener(...parameters: Parameters<EventTarget['addEventListener']>): void {
    super.addEventListener(...parameters);
    // The viewer holds on to a list only once somebody listens to it.
    if (this.#announced !== undefined) return;
    this.#announced = this.matches;
    this.#watch(() => {
      const { matches, media } = this;
      if (matches === this.#announced) return;
      this.#announced = matches;
      this.dispatchEvent(Object.assign(new Event('change'), { matches, media }));
    });
  }
}
