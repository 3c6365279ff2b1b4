/** KML's styles, as the attributes that each kind of shape starts from. */
import type { Attributes } from '../../data/row.js';
import { remember } from '../../support/lists.js';
import type { Presentation } from '../presentation.js';
import { child, childText, childrenNamed, numberIn, type XmlNode } from './document.js';
import { stockColor, type Icons } from './kml-icons.js';

/** A style may name another, which may name another. */
const MAX_INDIRECTION = 8;

/** KML writes a colour as aabbggrr. */
function colorOf(text: string): { color: string; opacity: string } | undefined {
  const [, alpha = 'ff', blue, green, red] = /^#?(\w\w)?(\w\w)(\w\w)(\w\w)$/.exec(text) ?? [];
  const opacity = parseInt(alpha, 16) / 255;
  return red
    ? { color: `#${red}${green}${blue}`.toLowerCase(), opacity: String(opacity) }
    : undefined;
}

export class KmlStyles {
  #byId = new Map<string, XmlNode>();
  #shared = new Map<string, Presentation | undefined>();
  #icons: Icons;

  constructor(icons: Icons) {
    this.#icons = icons;
  }

  /** Takes a `Style`, a `StyleMap`, or Google Earth's `CascadingStyle`. */
  define(node: XmlNode): void {
    const id = node.attributes.id ?? node.attributes['kml:id'];
    if (id) this.#byId.set(id, node);
  }

  of(placemark: XmlNode): Presentation | undefined {
    const make = (): Presentation | undefined => this.#presentation(this.#cascade(placemark, 0));
    return child(placemark, 'style') || child(placemark, 'stylemap')
      ? make()
      : remember(this.#shared, childText(placemark, 'styleurl'), make);
  }

  /** The `Style` elements that apply to a node, strongest first. */
  #cascade(node: XmlNode | undefined, depth: number): XmlNode[] {
    if (!node || depth > MAX_INDIRECTION) return [];
    if (node.name === 'style') return [node];
    const normal = childrenNamed(node, 'pair').find(
      (pair) => childText(pair, 'key') !== 'highlight',
    );
    const named = this.#byId.get(childText(node, 'styleurl').replace(/^.*#/, ''));
    return [normal, child(node, 'style'), child(node, 'stylemap'), named].flatMap((next) =>
      this.#cascade(next, depth + 1),
    );
  }

  #presentation(styles: XmlNode[]): Presentation | undefined {
    if (!styles.length) return undefined;
    const find = (...path: string[]): XmlNode | undefined =>
      styles.map((style) => child(style, ...path)).find(Boolean);
    const value = (...path: string[]): string => find(...path)?.text.trim() ?? '';
    const isOff = (name: string): boolean => /^(0|false)$/.test(value('polystyle', name));
    const painted = (property: string, kind: string): Attributes => {
      const { color, opacity } = colorOf(value(kind, 'color')) ?? {};
      return color
        ? [
            [property, color],
            [`${property}-opacity`, opacity!],
          ]
        : [];
    };
    const width = numberIn(value('linestyle', 'width'));
    // KML's own default is 1, and Google Earth draws a width of 0 as a hairline.
    const line: Attributes = find('linestyle')
      ? [...painted('stroke', 'linestyle'), ['stroke-width', String(width || 1)]]
      : [];
    return {
      line,
      polygon: [
        ...(isOff('outline') ? [['stroke', 'none'] as const] : line),
        ...(isOff('fill') ? [['fill-opacity', '0'] as const] : painted('fill', 'polystyle')),
      ],
      point: this.#point(
        value('iconstyle', 'icon', 'href'),
        colorOf(value('iconstyle', 'color'))?.color,
        numberIn(value('iconstyle', 'scale')) || 1,
        find('iconstyle', 'hotspot')?.attributes,
      ),
    };
  }

  #point(
    href: string,
    tint: string | undefined,
    scale: number,
    hotSpot?: Record<string, string>,
  ): Attributes {
    const stock = stockColor(href);
    const fill = tint && (tint !== '#ffffff' || !stock) ? tint : stock;
    // The pin is what shows if the picture cannot.
    const pin: Attributes = fill
      ? [
          ['fill', fill],
          ['stroke', '#00000080'],
          ['stroke-width', '1'],
        ]
      : [];
    return href && !stock ? [...pin, ...this.#icons.use({ href, tint, scale, hotSpot })] : pin;
  }
}
