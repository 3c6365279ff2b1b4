/** Fills in a `map-popup` or `map-tooltip`. Values are escaped, and the whole then passes the gate. */
import { asText, findName, type Properties } from '../../data/themes/values.js';
import { sanitize } from '../../markup/documents/gate.js';
import { baseOf } from '../../markup/documents/origin.js';
import { excerpt, warn } from '../../support/warnings.js';
import { formatValue } from './formatting.js';

const VARIABLE = /\{([^{}<>]+)\}/g;

const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** @param names All the properties of the layer's features, some of which this one may lack. */
export function fillTemplate(
  element: Element,
  properties: Properties,
  names: string[],
  host: Element,
): DocumentFragment {
  const known = [...new Set([...Object.keys(properties), ...names])];
  const nameOf = (written: string): string => {
    const name = findName(known, written.replaceAll('&amp;', '&'));
    if (name === undefined)
      warn(
        element,
        `{${written}} is not a property; expected one of ${excerpt(known.join(', '), 400)}`,
      );
    return name ?? '';
  };
  const inAttribute = (_: string, attribute: string, value: string): string => {
    const filled = value.replace(VARIABLE, (__, written: string, at: number) => {
      const text = asText(properties[nameOf(written)]);
      // A value that starts an address is the address. Further on, it is one piece of it.
      return escaped(
        at && /^(href|src)$/i.test(attribute)
          ? encodeURIComponent(text).replaceAll('%2F', '/')
          : text,
      );
    });
    return filled || !value ? `${attribute}="${filled}"` : '';
  };
  const inText = (_: string, written: string): string =>
    escaped(formatValue(properties[nameOf(written)], written, host));
  // In a fetched document, the parser keeps the HTML as text.
  const source =
    element.getAttribute('data-html') ?? (element.querySelector('template') ?? element).innerHTML;
  const filled = source
    .replace(/<\/?template>/g, '')
    .replace(/(<(?:"[^"]*"|[^">])*>)|[^<]+/g, (piece, tag?: string) =>
      tag ? tag.replace(/([\w-]+)="([^"]*)"/g, inAttribute) : piece.replace(VARIABLE, inText),
    );
  return sanitize(filled, baseOf(element));
}
