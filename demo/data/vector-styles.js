const here = (path) => decodeURI(new URL(path, import.meta.url).href);

// Each key is the absolute tref of a tile link.
export const pmtilesRules = new Map([
  [here('../generated/world.pmtiles'), { theme: { theme: 'light' } }],
  [here('../generated/vector/{z}/{x}/{y}.mvt'), {
    rules: {
      PAINT_RULES: [{ dataLayer: 'countries', symbolizer: new protomapsL.PolygonSymbolizer({ fill: '#f3d9a4', stroke: '#8a6d3b', width: 1 }) }],
      LABEL_RULES: [{ dataLayer: 'places', symbolizer: new protomapsL.CenteredTextSymbolizer({ labelProps: ['name'], fill: '#4a3714', font: '12px sans-serif' }) }],
    },
  }],
]);
