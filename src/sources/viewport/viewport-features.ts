import { setDocumentUrl } from '../../markup/documents/origin.js';
import type { RequestFrame } from '../../markup/links/template.js';
import type { SceneItem } from '../../scene/scene.js';
import { ACCEPT_MAPML, loadParser, readDocument } from '../network/documents.js';
import { fetchFeaturePages, isJson } from './geojson-replies.js';
import { ViewportSource } from './viewport-source.js';

/** A `rel="features"` link. It puts each reply in the link's shadow root, whose content the layer draws. */
export class ViewportFeatures extends ViewportSource {
  protected readonly fillsViewport = false;

  protected async load(url: string, _frame: RequestFrame, signal: AbortSignal): Promise<void> {
    const { element, network } = this.host;
    void loadParser();
    const reply = await network.get(
      url,
      'features',
      signal,
      /json/.test(element.getAttribute('type') ?? '')
        ? { Accept: 'application/geo+json, application/json' }
        : ACCEPT_MAPML,
    );
    const fragment = isJson(reply)
      ? await fetchFeaturePages(reply, this.host, signal)
      : await readDocument(reply, signal);
    signal.throwIfAborted();
    for (const child of [...fragment.children])
      if (child.localName === 'map-extent') child.remove();
    setDocumentUrl(element.shadowRoot!, reply.url);
    element.shadowRoot!.replaceChildren(fragment);
  }

  protected clear(): void {
    this.host.element.shadowRoot!.replaceChildren();
  }

  scene(): SceneItem[] {
    return [];
  }
}
