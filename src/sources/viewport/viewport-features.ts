import { degreeBoxesOver } from '../../crs/visible-degrees.js';
import { ACCEPT_FEATURES } from '../../formats/json/pages.js';
import { shifted } from '../../geometry/box.js';
import { setDocumentUrl } from '../../markup/documents/origin.js';
import type { RequestFrame } from '../../markup/links/template.js';
import type { Camera } from '../../view/camera.js';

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

  protected override framesFor(
    frame: RequestFrame,
    { footprint, projection }: Camera,
  ): RequestFrame[] {
    const [near, far] = degreeBoxesOver(frame.box, projection.geography);
    // A viewport that reaches both neighbouring worlds holds all of the first.
    const others = footprint.copies.filter(Boolean);
    const box = others.length === 1 ? shifted(frame.box, -others[0]) : frame.box;
    return [
      { ...frame, degrees: near },
      { ...frame, box, degrees: far ?? near },
    ];
  }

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
      ? ACCEPT_FEATURES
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
