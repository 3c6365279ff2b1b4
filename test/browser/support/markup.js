/** Short ways to write MapML. Shapes are in pixels of a 400 by 300 OSMTILE viewer at zoom 2, centred on 0, 0. */

export const AT_ZOOM_2 = 'zoom="2" lat="0" lon="0"';

/** Pixels as tcrs: the world is 1024 px wide at zoom 2, so the viewer's corner is at 312, 362. */
export const px = (...numbers) =>
  numbers.map((value, index) => value + (index % 2 ? 362 : 312)).join(' ');

export const coordinates = (text) => `<map-coordinates>${text}</map-coordinates>`;
export const ring = (left, top, right, bottom) =>
  coordinates(px(left, top, right, top, right, bottom, left, bottom));
export const box = (...sides) => `<map-polygon>${ring(...sides)}</map-polygon>`;
export const line = (...numbers) =>
  `<map-linestring>${coordinates(px(...numbers))}</map-linestring>`;
export const point = (x, y) => `<map-point>${coordinates(px(x, y))}</map-point>`;

export function feature(shape, attributes = '', inside = '') {
  return `<map-feature zoom="2" ${attributes}>${inside}<map-geometry cs="tcrs">${shape}</map-geometry></map-feature>`;
}

/** A feature with a caption and a popup. */
export function named(name, shape, attributes = '') {
  return feature(
    shape,
    `id="${name}" ${attributes}`,
    `<map-featurecaption>${name}</map-featurecaption><map-properties><p>About ${name}</p></map-properties>`,
  );
}

/** A feature in longitude and latitude. */
export function place(type, text, attributes = '') {
  return `<map-feature ${attributes}><map-geometry><map-${type}>${coordinates(text)}</map-${type}></map-geometry></map-feature>`;
}

export const layer = (content, attributes = '') =>
  `<map-layer ${attributes} checked>${content}</map-layer>`;
export const style = (css) => `<map-style>${css}</map-style>`;
export const solid = (color) => `style="fill:${color};fill-opacity:1;stroke:none"`;

export const ZXY = `<map-input name="z" type="zoom"></map-input>
  <map-input name="x" type="location" units="tilematrix" axis="column"></map-input>
  <map-input name="y" type="location" units="tilematrix" axis="row"></map-input>`;

export function edges(units, [horizontal, vertical] = ['easting', 'northing'], more = '') {
  const input = (name, axis, position) =>
    `<map-input name="${name}" type="location" units="${units}" axis="${axis}" position="${position}" ${more}></map-input>`;
  return (
    input('w', horizontal, 'top-left') +
    input('s', vertical, 'bottom-right') +
    input('e', horizontal, 'bottom-right') +
    input('n', vertical, 'top-left')
  );
}

export const SIZE =
  '<map-input name="width" type="width"></map-input><map-input name="height" type="height"></map-input>';

export const extent = (content, attributes = '') =>
  `<map-extent ${attributes} units="OSMTILE" checked>${content}</map-extent>`;
export const link = (rel, tref, attributes = '') =>
  `<map-link rel="${rel}" tref="${tref}" ${attributes}></map-link>`;
export const tiles = (folder, attributes = '') =>
  extent(ZXY + link('tile', `${folder}{z}/{x}/{y}`), attributes);

export function mapml(body, head = '') {
  return `<mapml- xmlns="http://www.w3.org/1999/xhtml"><map-head>${head}</map-head><map-body>${body}</map-body></mapml->`;
}
