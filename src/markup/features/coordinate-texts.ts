/** Longer texts are few enough to be taken one at a time. */
const MAX_LENGTH = 2000;

/** The text of some `map-coordinates` elements, fetched ahead. */
export type CoordinateTexts = ReadonlyMap<Element, string>;

/**
 * Takes the first path of each feature out of the DOM, all in one string. Chromium keeps a record of every string that it hands over,
 * and clears them in one pause of the garbage collector: a tenth of a second for 100,000.
 */
export function coordinateTextsOf(features: Element[]): CoordinateTexts {
  const joined = new DocumentFragment();
  const lengths = new Map<Element, number>();
  for (const feature of features) {
    const element = feature.querySelector('map-coordinates');
    const text = element?.firstChild;
    if (!(text instanceof Text) || text.nextSibling || text.length > MAX_LENGTH) continue;
    joined.appendChild(text.cloneNode());
    lengths.set(element!, text.length);
  }
  const all = joined.textContent;
  let end = 0;
  return new Map(
    [...lengths].map(([element, length]) => [element, all.slice(end, (end += length))]),
  );
}
