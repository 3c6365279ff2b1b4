/**
 * A page for each library, showing the same data in the same way on an 800 by 600 map.
 * Each sets `window.bench`: `drawn`, a promise that it has finished drawing, and for ours and MapLibre, actions to time.
 */
import { CSS, mapmlFeatures } from './data.mjs';

const PEERS = '/test/bench/node_modules';
const page = (head, body) =>
  `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">${head}<body style="margin:0">${body}`;
const MAP = '<div id="map" style="width:800px;height:600px;overflow:hidden"></div>';
const inlineJson = (collection) =>
  `<script type="application/json" id="data">${JSON.stringify(collection)}</script>`;
const READ_JSON = 'JSON.parse(document.getElementById("data").textContent)';
const COLORS = '{ a: "#3388ff", b: "#22aa55", last: "red" }';

/** The default pin, for the libraries that need a picture of one. */
const PIN = `(fill) => {
  const context = Object.assign(document.createElement('canvas'), { width: 28, height: 49 }).getContext('2d');
  const path = new Path2D('M14 47l-12.5 -30c0 -20 25 -20 25 0z');
  Object.assign(context, { fillStyle: fill, strokeStyle: '#3388ff' }).fill(path);
  context.stroke(path);
  return context;
}`;

function viewerPage(script, { lon, lat, zoom }, layer, after = '') {
  const hidden =
    '<style>mapml-viewer { display: block; width: 800px; height: 600px } mapml-viewer:not(:defined) > * { display: none }</style>';
  return page(
    `${hidden}<script type="module" src="${script}"></script>`,
    `<mapml-viewer projection="OSMTILE" lon="${lon}" lat="${lat}" zoom="${zoom}" frameborder="0">${layer}</mapml-viewer>${after}`,
  );
}

const OUR_ACTIONS = `<script type="module">
  const viewer = document.querySelector('mapml-viewer');
  const root = () => (viewer.layers[0].src ? viewer.layers[0].shadowRoot : viewer.layers[0]);
  window.bench = {
    drawn: viewer.whenRendered(),
    engine: () => viewer.engine,
    pan: (lon) => viewer.zoomTo(viewer.lat, lon),
    edit(ring) {
      root().lastElementChild.querySelector('map-coordinates').textContent = ring.flat().join(' ');
      return viewer.whenRendered();
    },
    step(value) {
      viewer.querySelector('map-filter').value = value;
      return viewer.whenRendered();
    },
    restyle(color) {
      root().querySelector('map-style').append('.a { fill: ' + color + '; stroke: ' + color + ' }');
      return viewer.whenRendered();
    },
  };
</script>`;

export const layerContent = (collection) =>
  `<map-meta name="projection" content="OSMTILE"></map-meta><map-meta name="cs" content="gcrs"></map-meta><map-style>${CSS}</map-style>${mapmlFeatures(collection)}`;
const inlineLayer = (collection) =>
  `<map-layer label="Data" checked>${layerContent(collection)}</map-layer>`;
const tileLayer = `<map-layer label="Tiles" checked><map-extent units="OSMTILE" checked><map-input name="z" type="zoom" min="0" max="4"></map-input>
  <map-input name="x" type="location" units="tilematrix" axis="column"></map-input><map-input name="y" type="location" units="tilematrix" axis="row"></map-input>
  <map-link rel="tile" tref="/demo/generated/tiles/OSMTILE/{z}/{x}/{y}.png"></map-link></map-extent></map-layer>`;

const THEIR_SCRIPT = `${PEERS}/@maps4html/mapml/dist/mapml.js`;

/** The same rules as the markup has, by property in place of class. */
const DATA_CSS = CSS.replace(/\.(a|b|last) /g, '[data-kind="$1"] ');

const RAMP = ['#c6dbef', '#9ecae1', '#6baed6', '#3182bd', '#08519c', '#ff0000'];
const ENCODE = `<map-encode by="value" breaks="20 40 60 80 100" ramp="${RAMP.join(' ')}"></map-encode>`;
const STEPS = JSON.stringify([
  'step',
  ['get', 'value'],
  ...RAMP.flatMap((color, at) => (at ? [20 * at, color] : [color])),
]);

function maplibrePage({ view, collection }, data) {
  const hasPoints = collection.features[0].geometry.type === 'Point';
  const isChoropleth = 'value' in collection.features[0].properties;
  const fill = isChoropleth ? STEPS : "byKind('rgba(51,136,255,.2)', 'rgba(34,170,85,.2)', 'red')";
  return page(
    '',
    `${MAP}${data ? '' : inlineJson(collection)}<script type="module">
    import { Map } from '/node_modules/maplibre-gl/dist/maplibre-gl.mjs';
    const data = ${data ?? READ_JSON};
    const byKind = (a, b, last) => ['match', ['get', 'kind'], 'a', a, 'b', b, last];
    const areas = ${hasPoints ? "{ filter: ['==', ['get', 'kind'], 'last'] }" : '{}'};
    const layers = [
      { id: 'fill', type: 'fill', source: 'data', ...areas, paint: { 'fill-antialias': false, 'fill-color': ${fill} } },
      { id: 'line', type: 'line', source: 'data', ...areas, layout: { 'line-cap': 'round', 'line-join': 'round', 'line-round-limit': 1.5 }, paint: { ${isChoropleth ? "'line-color': '#fff', 'line-width': 0.5" : "'line-color': '#3388ff', 'line-width': 1"} } },
    ];
    if (${hasPoints}) layers.push({ id: 'pins', type: 'symbol', source: 'data', filter: ['!=', ['get', 'kind'], 'last'], layout: { 'icon-image': ['get', 'kind'], 'icon-anchor': 'bottom', 'icon-allow-overlap': true, 'icon-ignore-placement': true, 'symbol-z-order': 'source' } });
    const map = new Map({ container: 'map', center: [${view.lon}, ${view.lat}], zoom: ${view.zoom - 1}, attributionControl: false, fadeDuration: 0, renderWorldCopies: false, style: { version: 8, sources: {}, layers: [] } });
    const idle = () => map.once('idle').then(() => {});
    window.bench = {
      drawn: map.once('style.load').then(() => {
        for (const [kind, color] of Object.entries(${COLORS})) map.addImage(kind, (${PIN})(color).getImageData(0, 0, 28, 49));
        map.addSource('data', { type: 'geojson', data, buffer: 4, tolerance: 0.25 });
        for (const layer of layers) map.addLayer(layer);
        return idle();
      }),
      engine: () => map,
      pan: (lon) => map.jumpTo({ center: [lon, ${view.lat}] }),
      edit: (ring) => map.getSource('data').updateData({ update: [{ id: ${collection.features.length - 1}, newGeometry: { type: 'Polygon', coordinates: [ring] } }] }).then(idle),
    };
  </script>`,
  );
}

export const CONTENDERS = {
  ours: ({ view, collection }) =>
    viewerPage('/dist/mapml.js', view, inlineLayer(collection), OUR_ACTIONS),
  'ours, remote': ({ view }) =>
    viewerPage(
      '/dist/mapml.js',
      view,
      '<map-layer src="/data.mapml" checked></map-layer>',
      OUR_ACTIONS,
    ),
  'ours, small map': ({ view }) =>
    viewerPage(
      '/dist/mapml.js',
      view,
      `${tileLayer}<map-layer src="/data.geojson" checked><map-style>${DATA_CSS}</map-style></map-layer>`,
    ),
  'ours, choropleth': ({ view, table }) =>
    viewerPage(
      '/dist/mapml.js',
      view,
      `<map-layer src="/data.geojson" checked>${ENCODE}${table ? '<map-join src="/data.csv" match="id"></map-join><map-filter by="year" value="2020" hidden></map-filter>' : ''}</map-layer>`,
      OUR_ACTIONS,
    ),
  'ours, tiles': ({ view }) => viewerPage('/dist/mapml.js', view, tileLayer),
  'MapML.js': ({ view, collection }) =>
    viewerPage(THEIR_SCRIPT, view, inlineLayer(collection), '<script>window.bench = {}</script>'),
  'MapML.js, tiles': ({ view }) => viewerPage(THEIR_SCRIPT, view, tileLayer),
  MapLibre: (data) => maplibrePage(data),
  'MapLibre, remote': (data) => maplibrePage(data, '"/data.geojson"'),
  OpenLayers: ({ view, collection }) =>
    page(
      `<script defer src="${PEERS}/ol/dist/ol.js"></script>`,
      `${MAP}${inlineJson(collection)}<script type="module">
      const styles = Object.fromEntries(Object.entries(${COLORS}).map(([kind, color]) => [kind, new ol.style.Style({
        fill: new ol.style.Fill({ color: kind === 'last' ? color : color + '33' }),
        stroke: new ol.style.Stroke({ color: '#3388ff', width: 1 }),
        image: new ol.style.Icon({ img: (${PIN})(color).canvas, anchor: [0.5, 1] }),
      })]));
      const source = new ol.source.Vector({ wrapX: false, features: new ol.format.GeoJSON().readFeatures(${READ_JSON}, { featureProjection: 'EPSG:3857' }) });
      const map = new ol.Map({ target: 'map', controls: [], layers: [new ol.layer.Vector({ source, style: (feature) => styles[feature.get('kind')] })], view: new ol.View({ center: ol.proj.fromLonLat([${view.lon}, ${view.lat}]), zoom: ${view.zoom} }) });
      window.bench = { drawn: new Promise((resolve) => map.once('rendercomplete', () => resolve())) };
    </script>`,
    ),
  'Leaflet, small map': ({ view }) =>
    page(
      `<link rel="stylesheet" href="${PEERS}/leaflet/dist/leaflet.css"><script defer src="${PEERS}/leaflet/dist/leaflet.js"></script>`,
      `${MAP}<script type="module">
      const colors = ${COLORS};
      const map = L.map('map', { preferCanvas: true, fadeAnimation: false, zoomControl: false, attributionControl: false }).setView([${view.lat}, ${view.lon}], ${view.zoom});
      L.tileLayer('/demo/generated/tiles/OSMTILE/{z}/{x}/{y}.png').addTo(map);
      const style = ({ properties: { kind } }) => ({ weight: 1, fillColor: colors[kind], fillOpacity: kind === 'last' ? 1 : 0.2 });
      L.geoJSON(await (await fetch('/data.geojson')).json(), { style }).addTo(map);
    </script>`,
    ),
};
