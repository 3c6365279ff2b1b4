import { html, nothing, type TemplateResult } from 'lit';
import { CONTROL_TOKENS, reloadView } from '../commands.js';
import type { UiContext } from '../context.js';
import { isFullscreen, toggleFullscreen } from '../dom.js';
import { iconButton } from '../icons.js';

export function controlTokens(host: Element): string[] {
  return (host.getAttribute('controlslist') ?? '').toLowerCase().split(/\s+/);
}

/** Whether the viewer shows a control. `search` and `geolocation` must be asked for; the rest can be refused. */
export function hasControl({ host }: UiContext, name: string): boolean {
  const tokens = controlTokens(host);
  return (
    host.hasAttribute('controls') &&
    (CONTROL_TOKENS.includes(name) ? tokens.includes(name) : !tokens.includes(`no${name}`))
  );
}

/** Zoom, search, reload and fullscreen, each for as long as it fits under those before it. */
export function navigationButtons(
  ui: UiContext,
  searchButton: TemplateResult,
): (TemplateResult | typeof nothing)[] {
  const { host, view, motion, history, strings } = ui;
  const isStatic = host.hasAttribute('static');
  const buttons: [name: string, heightPx: number, content: TemplateResult][] = [
    [
      'zoom',
      93,
      html`${iconButton({ part: 'zoom-in', icon: 'plus', label: strings.btnZoomIn, isDisabled: isStatic || view.zoom >= view.maxZoom, onClick: () => motion.zoomBy(1) })}
      ${iconButton({ part: 'zoom-out', icon: 'minus', label: strings.btnZoomOut, isDisabled: isStatic || view.zoom <= view.minZoom, onClick: () => motion.zoomBy(-1) })}`,
    ],
    ['search', 49, searchButton],
    [
      'reload',
      49,
      iconButton({
        part: 'reload',
        icon: 'reload',
        label: strings.cmReload,
        isDisabled: !history.canGoBack,
        onClick: () => reloadView(ui),
      }),
    ],
    [
      'fullscreen',
      49,
      iconButton({
        part: 'fullscreen',
        icon: isFullscreen(host) ? 'shrink' : 'expand',
        label: isFullscreen(host) ? strings.btnExitFullScreen : strings.btnFullScreen,
        onClick: () => toggleFullscreen(host),
      }),
    ],
  ];
  let roomPx = view.heightPx;
  return buttons.map(([name, heightPx, content]) => {
    if (
      !hasControl(ui, name) ||
      heightPx > roomPx ||
      (name === 'fullscreen' && !document.fullscreenEnabled)
    )
      return nothing;
    roomPx -= heightPx;
    return html`<div class="mapml-control mapml-card" part="control">${content}</div>`;
  });
}
