// These demos have no server behind them, so this plays one: it answers the viewer's requests from
// the countries file, through transformRequest. With a real service, leave this script out.
const countries = fetch(new URL('../generated/countries.geojson', import.meta.url)).then((reply) => reply.json());
const polygonsOf = ({ geometry }) => (geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates);
const context = new OffscreenCanvas(1, 1).getContext('2d');

function outline(country) {
  // Rings that hop the antimeridian are carried on past it.
  const ring = (points) => `M${points.map(([x, y]) => [x < -160 && points.some(([other]) => other > 160) ? x + 360 : x, y]).join('L')}z`;
  return new Path2D(polygonsOf(country).flat().map(ring).join(''));
}

const json = (features) => new Blob([JSON.stringify({ type: 'FeatureCollection', features })], { type: 'application/geo+json' });

const SERVICES = {
  image(features, { bbox: [west, south, east, north], size: [width, height] }) {
    const picture = new OffscreenCanvas(width, height).getContext('2d');
    picture.scale(width / (east - west), height / (south - north));
    picture.translate(-west, -north);
    features.forEach((country, index) => {
      picture.fillStyle = `hsl(${index * 47} 45% 78%)`;
      picture.fill(outline(country));
    });
    return picture.canvas.convertToBlob();
  },
  query: (features, { at }) => json(features.filter((country) => context.isPointInPath(outline(country), ...at))),
  features: (features, { bbox: [west, south, east, north] }) => json(features.filter((country) => polygonsOf(country).flat(2).some(([x, y]) => x > west && x < east && y > south && y < north))),
  search: (features, _, text) => json(features.filter(({ properties }) => properties.name.toLowerCase().includes(text.toLowerCase())).slice(0, 8)),
};

for (const viewer of document.querySelectorAll('map-viewer')) {
  viewer.transformRequest = async ({ url }) => {
    const { pathname, searchParams } = new URL(url);
    const service = SERVICES[pathname.split('/service/')[1]];
    if (!service) return {};
    const numbers = Object.fromEntries([...searchParams].map(([name, value]) => [name, value.split(',').map(Number)]));
    const reply = URL.createObjectURL(await service((await countries).features.filter(({ properties }) => properties.name !== 'Antarctica'), numbers, searchParams.get('q')));
    setTimeout(() => URL.revokeObjectURL(reply), 30_000);
    return { url: reply };
  };
}
