import { html, nothing, type TemplateResult } from 'lit';
import { degreesToPcrs } from '../../crs/degree-box.js';
import { fit } from '../../view/fitting.js';
import { fillIn } from '../../locale/strings.js';
import { resultsIn, search, type SearchResult } from '../../sources/services/search.js';
import { fire } from '../../support/emitter.js';
import type { UiContext } from '../context.js';
import { consume, focusOn } from '../dom.js';
import { iconButton } from '../icons.js';

const IDLE_MS = 300;
const MIN_CHARACTERS = 2;
const POINT_ZOOM = 14;
const MAX_RESULTS = 100;

/** The search button and its panel. */
export class Search {
  #ui: UiContext;
  #isOpen = false;
  #results: SearchResult[] = [];
  #message = '';
  #request?: AbortController;
  #idle = 0;

  constructor(ui: UiContext) {
    this.#ui = ui;
    ui.signal.addEventListener('abort', () => this.#cancel());
  }

  get isBusy(): boolean {
    return this.#request !== undefined;
  }

  get #input(): HTMLInputElement {
    return this.#ui.frame.querySelector('.mapml-search input')!;
  }

  #links(rel: string): { link: Element; layer: Element }[] {
    return this.#ui.layers.layers
      .filter(({ isOn }) => isOn)
      .flatMap((layer) =>
        layer
          .linksOf(rel)
          .slice(0, 1)
          .map((link) => ({ link, layer: layer.element })),
      );
  }

  #setOpen(isOpen: boolean): void {
    this.#isOpen = isOpen;
    this.#cancel();
    this.#show([]);
    focusOn(isOpen ? this.#input : this.#ui.frame.querySelector('[part~=search]'));
  }

  #cancel(): void {
    clearTimeout(this.#idle);
    this.#request?.abort();
    this.#request = undefined;
  }

  #show(results: SearchResult[], message = ''): void {
    this.#results = results.slice(0, MAX_RESULTS);
    this.#message = message;
    if (results.length)
      this.#ui.announce(fillIn(this.#ui.strings.searchResults, { count: results.length }));
    this.#ui.render();
  }

  #onInput(event: Event): void {
    this.#cancel();
    if ((event as InputEvent).isComposing) return;
    if (this.#input.value.trim().length < MIN_CHARACTERS) this.#show([]);
    else this.#idle = setTimeout(() => void this.#ask('suggestions'), IDLE_MS);
  }

  async #ask(kind: 'search' | 'suggestions'): Promise<void> {
    const { host, network, strings } = this.#ui;
    const query = this.#input?.value.trim();
    const links = this.#links(kind);
    this.#cancel();
    if (!query || !links.length) return;
    const { signal } = (this.#request = new AbortController());
    this.#ui.render();
    const responses = (
      await Promise.all(
        links.map(({ link, layer }) => search(link, layer, query, kind, network, signal)),
      )
    ).flat();
    if (signal.aborted) return;
    const setResults = (results: SearchResult[]): void => {
      if (!signal.aborted)
        this.#show(results, results.length ? '' : fillIn(strings.searchNothing, { query }));
    };
    this.#request = undefined;
    this.#ui.render();
    if (
      !fire(
        host,
        `map${kind}`,
        { query, responses, setResults },
        { bubbles: true, cancelable: true },
      )
    )
      return;
    if (!responses.length) return this.#show([], strings.searchFailed);
    const results = resultsIn(responses, strings.searchResultWithNoName);
    setResults(results);
    if (kind === 'search' && results.length) this.#goTo(results[0]);
  }

  #choose(result: SearchResult): void {
    this.#cancel();
    if (!result.value) return this.#goTo(result);
    this.#input.value = result.value;
    focusOn(this.#input);
    void this.#ask('search');
  }

  #goTo({ bbox, lat, lng, zoom = POINT_ZOOM }: SearchResult): void {
    const { view } = this.#ui;
    if (bbox) fit(view, { box: degreesToPcrs(bbox.map(Number), view.projection) });
    else if (lat !== undefined && lng !== undefined)
      view.jumpToLocation([Number(lng), Number(lat)], zoom);
  }

  #onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    const input = this.#input;
    const stops = [
      input,
      ...this.#ui.frame.querySelectorAll<HTMLElement>('.mapml-search li button'),
    ];
    const index = stops.indexOf(event.target as HTMLElement);
    if (event.key === 'Enter' && index === 0) void this.#ask('search');
    else if (event.key === 'ArrowDown' || event.key === 'ArrowUp')
      stops[index + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
    else if (event.key !== 'Escape') return;
    else if (index > 0) focusOn(input);
    else if (index === 0 && input.value) {
      input.value = '';
      this.#onInput(event);
    } else this.#setOpen(false);
    consume(event);
  }

  renderButton(): TemplateResult {
    const isDisabled = !this.#links('search').length;
    return iconButton({
      part: 'search',
      icon: 'search',
      label: this.#ui.strings.btnSearch,
      isDisabled,
      isExpanded: this.#isOpen,
      onClick: () => this.#setOpen(!this.#isOpen),
    });
  }

  renderPanel(): TemplateResult | typeof nothing {
    if (!this.#isOpen) return nothing;
    const { strings } = this.#ui;
    const onInput = (event: Event): void => this.#onInput(event);
    return html`<div class="mapml-search mapml-card" part="panel search-panel" role="search" aria-label=${strings.btnSearch} @keydown=${(event: KeyboardEvent) => this.#onKeyDown(event)}>
      <div class="mapml-panel-head">
        <input type="search" part="search-input" enterkeyhint="search" autocomplete="off" placeholder=${strings.searchPlaceholder} aria-label=${strings.btnSearch} @input=${onInput} @compositionend=${onInput} />
        ${iconButton({ part: 'search-close', icon: 'close', label: strings.btnSearchClose, onClick: () => this.#setOpen(false) })}
      </div>
      <p role="status">${this.#message}</p>
      <ul ?hidden=${!this.#results.length}>
        ${this.#results.map((result) => html`<li><button type="button" part="search-result" @click=${() => this.#choose(result)}>${String(result.text)}</button></li>`)}
      </ul>
    </div>`;
  }
}
