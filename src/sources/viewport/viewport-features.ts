import { setDocumentUrl } from '../../markup/documents/origin.js';

import type { SceneItem } from '../../scene/scene.js';
import { ACCEPT_MAPML, loadParser, readDocument } from '../network/documents.js';
import { fetchFeaturePages, isJson } from './geojson-replies.js';
import { ViewportSource, type ViewportRequest } from './viewport-source.js';

/** Some servers wrap a box round the world themselves, and so give the same features for each side. */
function addMissingFeatures(fragment: DocumentFragment, more: DocumentFragment): void {
  const known = new Set(Array.from(fragment.children, ({ outerHTML }) => outerHTML));
  for (const child of [...more.children])
    if (child.localName === 'map-feature' && !known.has(child.outerHTML)) fragment.append(child);
}

/** A `rel="features"` link. It puts each reply in the link's shadow root, whose content the layer draws. */
export class ViewportFeatures extends ViewportSource {
  protected readonly fillsViewport = false;

  protected async load({ url, farSideUrl }: ViewportRequest, signal: AbortSignal): Promise<void> {
    const root = this.host.element.shadowRoot!;
    void loadParser();
    // A server may refuse a box whose middle is off the world. The near side still shows then.
    const farSide = farSideUrl && this.#fetch(farSideUrl, signal).catch(() => undefined);
    const { fragment, base } = await this.#fetch(url!, signal);
    const more = await farSide;
    signal.throwIfAborted();
    if (more) addMissingFeatures(fragment, more.fragment);
    for (const child of [...fragment.children])
      if (child.localName === 'map-extent') child.remove();
    setDocumentUrl(root, base);
    root.replaceChildren(fragment);
  }

  async #fetch(
    url: string,
    signal: AbortSignal,
  ): Promise<{ fragment: DocumentFragment; base: string }> {
    const { element, network } = this.host;
    const headers = /json/.test(element.getAttribute('type') ?? '')
      ? { Accept: 'application/geo+json, application/json' }
      : ACCEPT_MAPML;
    const reply = await network.get(url, 'features', signal, { headers });
    const fragment = isJson(reply)
      ? await fetchFeaturePages(reply, this.host, signal)
      : await readDocument(reply, signal);
    return { fragment, base: reply.url };
  }

  protected clear(): void {
    this.host.element.shadowRoot!.replaceChildren();
  }

  scene(): SceneItem[] {
    return [];
  }
}
