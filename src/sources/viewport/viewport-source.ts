import { fillTemplate, type RequestFrame } from '../../markup/links/template.js';
import type { TemplatedLink } from '../../markup/links/templated-link.js';
import type { SceneItem } from '../../scene/scene.js';
import { viewportBox } from '../../view/view.js';
import { reportFailure } from '../network/images.js';
import { steppedZoom, type Source, type SourceHost } from '../source.js';

/** The shared part of links that make one request for the whole viewport. The latest request wins. */
export abstract class ViewportSource implements Source {
  protected readonly host: SourceHost;
  #link?: TemplatedLink;
  #lastRequest?: string;
  #request?: AbortController;

  constructor(host: SourceHost) {
    this.host = host;
  }

  /** Fetches and shows the content, unless `signal` aborts first. There is no URL if a script is to draw it. */
  protected abstract load(
    url: string | undefined,
    frame: RequestFrame,
    signal: AbortSignal,
  ): Promise<void>;

  /** Takes away content that no longer answers to the view. */
  protected abstract clear(): void;

  /** Whether the content depends on the view even where the URL does not. */
  protected abstract readonly fillsViewport: boolean;

  abstract scene(): SceneItem[];

  get isBusy(): boolean {
    return this.#request !== undefined;
  }

  update(link: TemplatedLink): void {
    const { view, element, network } = this.host;
    if (view.isMoving) return;
    const { projection, widthPx, heightPx } = view;
    const zoom = steppedZoom(link, view.zoom);
    const frame = {
      projection,
      zoom,
      widthPx,
      heightPx,
      box: viewportBox(projection, view.center, projection.resolution(zoom), widthPx, heightPx),
    };
    const url = link.template && fillTemplate(link.template, frame);
    const identity = `${url} ${this.fillsViewport ? frame.box.join() : ''}`;
    if (link === this.#link && identity === this.#lastRequest) return;
    this.#link = link;
    this.#lastRequest = identity;

    this.#request?.abort();
    const { signal } = (this.#request = new AbortController());
    void this.load(url, frame, signal)
      .catch((error: unknown) => {
        if (signal.aborted) return;
        this.clear();
        void reportFailure(element, link, network, url ?? '', error);
      })
      .then(() => {
        if (signal.aborted) return;
        this.#request = undefined;
        this.host.changed();
      });
  }

  dispose(): void {
    this.#request?.abort();
    this.clear();
  }
}
