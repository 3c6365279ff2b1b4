import { svgElement } from '../style/svg.js';
import { mapStyles } from '../ui/styles/map.styles.js';

/**
 * Inline and important, so that no rule in the shadow root can undo it: nothing is inherited
 * from the page, and nothing inside can paint or be positioned outside.
 */
const ENCLOSURE = [
  'all:initial',
  'display:block',
  'position:absolute',
  'inset:0',
  'contain:strict',
  'visibility:inherit',
  'pointer-events:inherit',
];

let sheets: [map: CSSStyleSheet, controls: CSSStyleSheet] | undefined;

/** The sheets that all viewers share. The second is empty until the interface has loaded. */
export function baseSheets(): [map: CSSStyleSheet, controls: CSSStyleSheet] {
  if (!sheets) (sheets = [new CSSStyleSheet(), new CSSStyleSheet()])[0].replaceSync(mapStyles);
  return sheets;
}

export interface Shell {
  enclosure: HTMLElement;
  frame: HTMLElement;
  viewport: HTMLElement;
  overlay: SVGSVGElement;
}

/** The fixed elements of a running viewer. */
export function buildShell(): Shell {
  const enclosure = document.createElement('div');
  enclosure.style.cssText = ENCLOSURE.map((declaration) => `${declaration}!important`).join(';');
  const frame = enclosure.appendChild(
    Object.assign(document.createElement('div'), { className: 'mapml-frame' }),
  );
  const viewport = frame.appendChild(
    Object.assign(document.createElement('div'), { className: 'mapml-viewport', tabIndex: 0 }),
  );
  viewport.setAttribute('role', 'region');
  viewport.setAttribute('part', 'map');
  const overlay = viewport.appendChild(
    svgElement('svg', [
      ['class', 'mapml-overlay'],
      ['role', 'none'],
    ]),
  );
  return { enclosure, frame, viewport, overlay };
}
