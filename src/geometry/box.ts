export type Point = [x: number, y: number];

/** Least x, least y, greatest x, greatest y. In pcrs unless its name says otherwise. */
export type Box = [minX: number, minY: number, maxX: number, maxY: number];

/** The box of nothing: it overlaps no box and grows to fit whatever is added. */
export function emptyBox(): Box {
  return [Infinity, Infinity, -Infinity, -Infinity];
}

export function isEmpty(box: Box): boolean {
  return !(box[0] <= box[2] && box[1] <= box[3]);
}

/** Grows `box` to hold x, y pairs. Another box, being two corners, will do. */
export function extend(box: Box, coordinates: readonly number[]): Box {
  for (let i = 0; i < coordinates.length; i += 2) {
    const x = coordinates[i];
    const y = coordinates[i + 1];
    if (x < box[0]) box[0] = x;
    if (y < box[1]) box[1] = y;
    if (x > box[2]) box[2] = x;
    if (y > box[3]) box[3] = y;
  }
  return box;
}

export function boxOf(coordinates: readonly number[]): Box {
  return extend(emptyBox(), coordinates);
}

export function union(boxes: Iterable<Box | undefined>): Box {
  const result = emptyBox();
  for (const box of boxes) if (box && !isEmpty(box)) extend(result, box);
  return result;
}

export function intersection(a: Box, b: Box): Box {
  return [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])];
}

/** Boxes that only touch do not overlap. */
export function overlaps(a: Box, b: Box): boolean {
  return a[0] < b[2] && a[2] > b[0] && a[1] < b[3] && a[3] > b[1];
}

export function contains(box: Box, [x, y]: Point): boolean {
  return x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];
}

export function centerOf(box: Box): Point {
  return [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
}

export function boxAround([x, y]: Point, width: number, height: number): Box {
  return [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
}

export function pad(box: Box, margin: number): Box {
  return [box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin];
}

/** The box moved east. */
export function shifted(box: Box, distance: number): Box {
  return [box[0] + distance, box[1], box[2] + distance, box[3]];
}

/** The four corners as a flat list, clockwise from the least x and y when y runs downwards. */
export function cornersOf([minX, minY, maxX, maxY]: Box): number[] {
  return [minX, minY, maxX, minY, maxX, maxY, minX, maxY];
}

export function containsBox(outer: Box, inner: Box): boolean {
  return (
    inner[0] >= outer[0] && inner[1] >= outer[1] && inner[2] <= outer[2] && inner[3] <= outer[3]
  );
}
