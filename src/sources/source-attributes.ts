/** The attributes of a layer that say how its `src` is to be opened. */
export const SOURCE_ATTRIBUTES = [
  'type',
  'layers',
  'minzoom',
  'maxzoom',
  'tilesize',
  'attribution',
  ...['bounds', 'corners', 'nodata', 'topic', 'cache'],
];
