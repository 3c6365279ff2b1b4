import { layerModel } from '../../layers/layer-model.js';
import { layersIn } from '../../layers/layer-list.js';
import { keyword } from '../../markup/links/inputs.js';
import { markFollowed } from '../../markup/features/looks.js';
import { isHttp, isTrusted, markForeign, urlAttribute } from '../../markup/documents/origin.js';
import { toNumber } from '../../support/numbers.js';
import { warn } from '../../support/warnings.js';
import type { UiContext } from '../context.js';
import { focusOn } from '../dom.js';

/** The view in a `#zoom,longitude,latitude` fragment. */
function placeIn(href: string): number[] | undefined {
  const numbers = /#(.*)$/.exec(href)?.[1].split(',').map(toNumber);
  return numbers?.length === 3 && numbers.every((value) => value !== undefined)
    ? numbers
    : undefined;
}

/** Does what a `map-a` says. `layer` is the layer it is in. */
export async function followLink(link: Element, layer: Element, ui: UiContext): Promise<void> {
  const href = link.getAttribute('href')!.trim();
  const target = keyword(link, 'target') || '_self';
  const place = placeIn(href);
  const staysPut = link.hasAttribute('inplace');
  const goToPlace = (): unknown => place && ui.view.jumpToLocation([place[1], place[2]], place[0]);
  const url = urlAttribute(link, 'href');
  if (!href.startsWith('#') && !isHttp(url))
    return warn(
      link,
      'it is not followed; expected an http or https URL, or "#zoom,longitude,latitude"',
    );

  markFollowed(link);
  for (const content of layerModel(layer).body?.contents ?? [])
    content.reread(link.closest('map-feature')!);
  layerModel(layer).map?.changed();

  const isPage = keyword(link, 'type') === 'text/html';
  if (href.startsWith('#') && (place || !isPage)) return void (staysPut || goToPlace());
  if (isPage && target === '_blank') return void open(url, '_blank', 'noopener');
  if (isPage || target === '_top') return location.assign(url!);

  const added = document.createElement('map-layer');
  added.setAttribute('src', url!.replace(/#.*/, ''));
  added.toggleAttribute('checked', true);
  if (!isTrusted(link)) markForeign(added);
  if (target === '_parent') for (const old of layersIn(ui.host)) old.remove();
  if (target === '_blank' || target === '_parent') ui.host.append(added);
  else {
    if (layer.hasAttribute('opacity'))
      added.setAttribute('opacity', layer.getAttribute('opacity')!);
    layer.replaceWith(added);
  }
  focusOn(ui.viewport);
  const model = layerModel(added);
  const loaded = await model.whenReady().then(
    () => true,
    () => false,
  );
  if (!loaded || staysPut || !model.coverage || goToPlace()) return;
  ui.view.fit(model.coverage.box, model.coverage.zooms);
}
