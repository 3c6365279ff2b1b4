/** For tests of live feeds: a page with one, and ways to wait for what it holds. */
import { inlineUrl, pageWith, rendered } from './pages.mjs';

/** The policy that the manual gives, with the feed's host added. */
const POLICY =
  "default-src 'self'; connect-src 'self' ws://127.0.0.1:*; img-src 'self' data: blob:; require-trusted-types-for 'script'";

export async function feedPage(open, server, context, attributes, prepare) {
  const markup = `<map-viewer lat="0" lon="0" zoom="2" width="400" height="300" frameborder="0" controls>
    <map-layer ${attributes} checked><map-style>path { --map-marker: circle; --map-marker-size: 20px; fill: red; stroke: none }</map-style></map-layer></map-viewer>`;
  const page = await open(
    inlineUrl(server.origin, pageWith(markup), { csp: POLICY }),
    context,
    prepare,
  );
  await rendered(page);
  return page;
}

/** Waits until the layer's features, each as "id longitude", are these. */
export function holds(page, ...expected) {
  return page.waitForFunction(
    (wanted) =>
      document
        .querySelector('map-layer')
        .mapml2geojson()
        .features.map(({ id, geometry }) => `${id} ${geometry.coordinates[0]}`)
        .join() === wanted,
    { timeout: 20_000 },
    expected.join(),
  );
}

export function showsFault(page, isShown) {
  return page.waitForFunction(
    (wanted) =>
      Boolean(
        document.querySelector('map-viewer').shadowRoot.querySelector('[part=layer-error]'),
      ) === wanted,
    { timeout: 20_000 },
    isShown,
  );
}
