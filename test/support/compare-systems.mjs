/** Measures how far we put a position from where GDAL does, for EPSG codes. */
import { execFileSync } from 'node:child_process';
import { ROOT } from './static-server.mjs';

/** Prints the middle of each code's area of use, in its own system and as GDAL turns that into WGS 84. */
const SCRIPT = `
import json, sys
from osgeo import gdal, osr
gdal.PushErrorHandler('CPLQuietErrorHandler')
def system(code):
    srs = osr.SpatialReference()
    srs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return None if srs.ImportFromEPSG(code) else srs
cases = []
for info in osr.GetCRSInfoListFromDatabase('EPSG')[::int(sys.argv[1])]:
    if info.type not in (osr.OSR_CRS_TYPE_GEOGRAPHIC_2D, osr.OSR_CRS_TYPE_PROJECTED) or info.deprecated:
        continue
    srs = system(int(info.code))
    east = info.east_lon_degree + 360 * (info.east_lon_degree < info.west_lon_degree)
    middle = ((info.west_lon_degree + east) / 2 + 180) % 360 - 180, (info.south_lat_degree + info.north_lat_degree) / 2
    try:
        own = osr.CoordinateTransformation(system(4326), srs).TransformPoint(*middle)[:2]
        degrees = osr.CoordinateTransformation(srs, system(4326)).TransformPoint(*own)[:2]
        wkt = srs.ExportToWkt(['FORMAT=WKT1_ESRI'])
    except Exception:
        continue
    if abs(sum(own + degrees)) < 1e12:
        cases.append({'code': int(info.code), 'name': info.name, 'own': own, 'degrees': degrees, 'wkt': wkt})
print(json.dumps(cases))
`;

/**
 * @param every Takes one code in so many.
 * @param asPrj Names each system by the text of its .prj, and not by its code.
 */
export async function compareSystems(page, { every, asPrj }) {
  const options = { cwd: ROOT, maxBuffer: 2 ** 28 };
  const cases = JSON.parse(execFileSync('/usr/bin/python3', ['-c', SCRIPT, every], options));
  const features = cases.map(({ code, own, wkt }) => ({
    type: 'Feature',
    geometry: {
      type: 'Point',
      coordinates: own,
      crs: { type: 'name', properties: { name: (asPrj && wkt) || `EPSG:${code}` } },
    },
  }));
  const ours = await page.$eval(
    'map-viewer',
    async (viewer, json) => {
      viewer.innerHTML = '<map-layer><script type="application/geo+json"></script></map-layer>';
      viewer.querySelector('script').textContent = json;
      await viewer.layers[0].whenReady();
      return viewer.layers[0].mapml2geojson().features.map(({ geometry }) => geometry?.coordinates);
    },
    JSON.stringify(features),
  );
  return cases.map(({ code, name, degrees: [lon, lat] }, index) => {
    const [x, y] = ours[index] ?? [];
    const across = ((((x ?? NaN) - lon + 540) % 360) - 180) * Math.cos((lat * Math.PI) / 180);
    return { code, name, metres: 111_320 * Math.hypot(across, y - lat) };
  });
}
