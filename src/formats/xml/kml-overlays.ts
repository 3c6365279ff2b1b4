import { excerpt } from '../../support/warnings.js';
import type { DataFile, PlacedPicture } from '../data-file.js';
import { linkedFile } from '../related-files.js';
import { child, childText, type XmlNode } from './document.js';
import { readPositions } from './kml-geometry.js';

function cornersOf(overlay: XmlNode): number[] {
  const quad = readPositions(childText(overlay, 'latlonquad', 'coordinates'));
  // It runs anticlockwise from the bottom left.
  if (quad.length === 4) return quad.toReversed().flatMap(([x, y]) => [x, y]);
  const box = child(overlay, 'latlonbox');
  const [west, south, written, north] = ['west', 'south', 'east', 'north'].map((side) =>
    parseFloat(childText(box, side)),
  );
  const east = written < west ? written + 360 : written;
  const [x, y] = [(west + east) / 2, (south + north) / 2];
  const angle = ((Number(childText(box, 'rotation')) || 0) * Math.PI) / 180;
  const narrowing = Math.cos((y * Math.PI) / 180);
  return [
    [west, north],
    [east, north],
    [east, south],
    [west, south],
  ].flatMap(([longitude, latitude]) => {
    const [across, up] = [(longitude - x) * narrowing, latitude - y];
    return [
      x + (across * Math.cos(angle) - up * Math.sin(angle)) / narrowing,
      y + across * Math.sin(angle) + up * Math.cos(angle),
    ];
  });
}

/** A `GroundOverlay` as a picture. Any other overlay, or one with no place, is reported. */
export function groundOverlay(overlay: XmlNode, file: DataFile): PlacedPicture[] {
  const href = childText(overlay, 'icon', 'href');
  const corners = cornersOf(overlay);
  if (childText(overlay, 'visibility') === '0') return [];
  if (overlay.name !== 'groundoverlay' || !href || !corners.every(Number.isFinite)) {
    const kind = overlay.name.replace(
      /^(.)(.*)overlay/,
      (_, first: string, rest: string) => `${first.toUpperCase()}${rest}Overlay`,
    );
    file.warn(
      `its ${kind} of ${excerpt(href, 120)} is not drawn; only a GroundOverlay with a picture and a place is`,
    );
    return [];
  }
  try {
    const { url, origin } = linkedFile(file, href);
    const opacity = parseInt(childText(overlay, 'color').slice(0, 2) || 'ff', 16) / 255;
    return [{ kind: 'picture', url, content: origin.content, corners, opacity }];
  } catch (error) {
    file.warn(
      `its GroundOverlay of ${excerpt(href, 120)} is not drawn: ${(error as Error).message}`,
    );
    return [];
  }
}
