/** Whether flat, closed rings enclose a point, by the even-odd rule. */
export function encloses(rings: number[][], x: number, y: number): boolean {
  let isInside = false;
  for (const ring of rings) {
    for (let i = 2; i < ring.length; i += 2) {
      const [x0, y0, x1, y1] = [ring[i - 2], ring[i - 1], ring[i], ring[i + 1]];
      const spansPoint = y0 > y !== y1 > y;
      if (spansPoint && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)) isInside = !isInside;
    }
  }
  return isInside;
}
