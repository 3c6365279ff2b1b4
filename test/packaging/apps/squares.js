/** What both apps show: two squares, in degrees. */
export const SQUARES = { west: '-40 -10 -20 -10 -20 10 -40 10', east: '20 -10 40 -10 40 10 20 10' };
export const DATA = {
  type: 'Feature',
  properties: { tags: ['a'] },
  geometry: {
    type: 'Polygon',
    coordinates: [
      [
        [-10, -10],
        [10, -10],
        [10, 10],
        [-10, 10],
        [-10, -10],
      ],
    ],
  },
};
export const CSS = 'path { fill: red; fill-opacity: 1; stroke: none }';
