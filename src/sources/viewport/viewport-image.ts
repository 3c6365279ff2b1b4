import { toExtent, zoomRange } from '../../crs/extent.js';
import { shifted } from '../../geometry/box.js';
import type { Picture, SceneItem } from '../../scene/scene.js';
import { fire } from '../../support/emitter.js';
import { loadImage } from '../network/images.js';
import { ViewportSource, type ViewportRequest } from './viewport-source.js';

/** A `rel="image"` link: one picture the size of the viewport. */
export class ViewportImage extends ViewportSource {
  protected readonly fillsViewport = true;
  #picture?: Picture;

  protected async load({ url, frame, shift }: ViewportRequest, signal: AbortSignal): Promise<void> {
    const { projection, box, zoom, widthPx, heightPx } = frame;
    const { element, network } = this.host;
    const holder = document.createElement('div');
    fire(element, 'imageloadstart', {
      extent: toExtent(projection, box, zoomRange(zoom, zoom)),
      width: widthPx,
      height: heightPx,
      zoom,
      appendImage: (custom: Element): void => holder.append(custom),
    });
    if (url)
      holder.prepend(
        Object.assign(await loadImage(network, url, 'image', signal), { className: 'mapml-image' }),
      );
    if (!signal.aborted)
      this.#picture = { element: holder, box: shifted(box, shift), widthPx, heightPx };
  }

  protected clear(): void {
    this.#picture = undefined;
  }

  scene(): SceneItem[] {
    return this.#picture ? [{ kind: 'pane', key: this, pictures: [this.#picture] }] : [];
  }
}
