import { test } from 'node:test';
import { expect } from '../../support.mjs';
import { positions, read, refusal } from '../support.mjs';

const PLACE = [-71.25, 33.5];

for (const [name, text, attributes] of [
  ['camel case', 'decimalLongitude,decimalLatitude\n-71.25,33.5'],
  ['names that run together', 'ALAND,INTPTLAT,INTPTLONG\n7,+33.5,-071.25'],
  ['Russian', 'Широта;Долгота\n33,5;-71,25'],
  ['Chinese', '经度,纬度\n-71.25,33.5'],
  ['Korean', '위도,경도\n33.5,-71.25'],
  ['Arabic', 'خط العرض,خط الطول\n33.5,-71.25'],
  ['Polish', 'Szerokość geograficzna;Długość geograficzna\n33,5;-71,25'],
  ['Turkish', 'ENLEM,BOYLAM\n33.5,-71.25'],
  ['ArcGIS points', 'POINT_X,POINT_Y\n-71.25,33.5'],
  ['degrees beside grid metres', 'X,Y,Lat,Long\n430000,280000,33.5,-71.25'],
  [
    'x and y in degrees beside misnamed metres',
    'Latitude,Longitude,x,y\n280000,430000,-71.25,33.5',
  ],
  ['the same place twice', 'X,Y,lat,lon\n-71.25,33.5,33.5,-71.25'],
  ['a word that holds "lat" or "long"', 'plate,long_name,lat,lon\n1,2,33.5,-71.25'],
  ['a hemisphere in the header', 'lat_N,lon_W\n33.5,71.25'],
  ['a hemisphere in the header and a sign', 'Lat (°N),Lon (°W)\n33.5,-71.25'],
  ['a bus’s direction', 'lat,direction,lon\n33.5,S,-71.25'],
  [
    'every part in a column',
    'LAT_D,LAT_M,LAT_S,LAT_H,LON_D,LON_M,LON_S,LON_H\n33,30,0,N,71,14,60,W',
  ],
  ['named parts', 'LatDeg,LatMin,LatSec,LonDeg,LonMin,LonSec\n33,30,0,-71,15,0'],
  ['NMEA', 'lat,ns,lon,ew\n3330.000,N,07115.000,W'],
  ['degrees times ten million', 'latitudeE7,longitudeE7\n335000000,-712500000'],
  ['O for west, by the page’s language', 'latitude,longitude\n33°30′N,71°15′O', { lang: 'fr' }],
  ['a bracketed pair', 'a,Location\nb,"(33.5, -71.25)"'],
  ['a pair after an address', 'a,Location 1\nb,"1 Main St\nTown\n(33.5, -71.25)"'],
  ['a pair with compass letters', 'a,Coordinates\nb,71°15′W 33°30′N'],
  ['a pair that says its order', 'a;lon/lat\nb;-71.25, 33.5'],
  ['WKT alone', 'WKT\nPOINT Z (-71.25 33.5 9)'],
  ['a named column among two', 'a,b\nPOINT(1 2),POINT(-71.25 33.5)', { 'geometry-column': 'b' }],
  ['an exact name', 'Lat,Lat (old),lon\n1.5,33.5,-71.25', { 'lat-column': 'Lat (old)' }],
]) {
  test(`a position is found from ${name}`, async () => {
    const table = await read(text, attributes);
    expect([positions(table), table.warnings]).to.eql([[PLACE], []]);
  });
}

for (const [text, place, warning] of [
  [
    'home_lat,home_lon,work_lat,work_lon\n33.5,-71.25,34.5,-72.5',
    PLACE,
    /two ways.*"home_lat".*"work_lat"/,
  ],
  ['lat,lon\n-122.25,37.5', [-122.25, 37.5], /holds longitudes.*lat-column="lon"/],
  ['latitude,longitude\n33°30′N,71°15′O', PLACE, /"O".*taken as west.*lang="de"/],
  ['lat,lon,wkt\n33.5,-71.25,"LINESTRING(1 2,3 4)"', PLACE, /two ways.*geometry-column="wkt"/],
  ['lat,lon,n\n33.5,-71.25,"a\n1,2,b\n3,4,5"', PLACE, /row 2 has a quote that is not closed/],
]) {
  test(`a doubt is told: ${warning}`, async () => {
    const table = await read(text);
    expect(positions(table)).to.eql([place]);
    expect(table.warnings.join('\n')).to.match(warning);
  });
}

test('O is east under a German header', async () => {
  expect(positions(await read('Breite;Länge\n48°30′N;9°15′O'))).to.eql([[9.25, 48.5]]);
});

test('a shape beats its centre, and any WKT is read', async () => {
  const { features, warnings } = await read(
    'geo_point_2d;geo_shape\n1.5, 2.5;MULTIPOLYGON(((0 0,4 0,4 4,0 0)))\n1.5, 2.5;GEOMETRYCOLLECTION(POINT Z(1 2 3),LINESTRING(1 2,3 4))\n1.5, 2.5;SRID=3857;POINT(166979 278387)'.replace(
      /SRID.*/,
      '"$&"',
    ),
  );
  expect([features.map(({ geometry }) => geometry.type), warnings]).to.eql([
    ['MultiPolygon', 'GeometryCollection', 'Point'],
    [],
  ]);
  expect(features[2].geometry.crs.properties.name).to.equal('EPSG:3857');
});

test('a total is left out, and a place called Total is not', async () => {
  const total = await read('n,lat,lon\na,10.5,1.5\nb,20.25,2.5\nTotal,30.75,4');
  const station = await read('n,lat,lon\na,10.5,1.5\nb,20.25,2.5\nTotal,12.75,4');
  expect([total.features.length, station.features.length, station.warnings]).to.eql([2, 3, []]);
  expect(total.warnings[0]).to.match(/total of the others/);
});

test('each column is numbers or text as a whole', async () => {
  const columns = {
    comma: [
      ['2,5', '1.234,5'],
      [2.5, 1234.5],
    ],
    point: [
      ['2.5', '1,234.5'],
      [2.5, 1234.5],
    ],
    missing: [
      ['-', '7'],
      [null, 7],
    ],
    zeros: [
      ['007', '12'],
      ['007', '12'],
    ],
    zip: [
      ['90210', '10001'],
      ['90210', '10001'],
    ],
    contact: [
      ['+33 123 456 789', '5'],
      ['+33 123 456 789', '5'],
    ],
    lot: [
      ['12E3', '4E1'],
      ['12E3', '4E1'],
    ],
    country: [
      ['NA', 'ZA'],
      ['NA', 'ZA'],
    ],
    note: [
      ['NA', 'open'],
      ['', 'open'],
    ],
  };
  const lineOf = (row) =>
    `1.5;2.5;${Object.values(columns)
      .map(([cells]) => cells[row])
      .join(';')}`;
  const { features } = await read(
    [`lat;lon;${Object.keys(columns).join(';')}`, lineOf(0), lineOf(1)].join('\n'),
  );
  for (const [name, [, values]] of Object.entries(columns))
    expect(
      features.map(({ properties }) => properties[name]),
      name,
    ).to.eql(values);
});

test('a table that cannot be placed says what would settle it', async () => {
  expect(await refusal('Easting,Northing\n430000,280000')).to.match(/430000 and 280000.*crs="EPSG/);
  expect(await refusal('a;b\n1,5;2,5')).to.match(/lat-column.*\(found: a, b\).*geometry-column/);
  expect(await refusal('a,b\n1,2', { 'geometry-column': 'c' })).to.match(/no column "c"/);
});

test("colours and tags are kept, while a spreadsheet's errors are missing numbers", async () => {
  const { features } = await read(
    'lat,lon,fill,tag,rate\n1,2,#ff0000,#maps,1.5\n1,3,#00f,#gis,#DIV/0!\n1,4,#abc,#geo,#NV',
  );
  expect(features.map(({ properties }) => Object.values(properties))).to.eql([
    ['#ff0000', '#maps', 1.5],
    ['#00f', '#gis', null],
    ['#abc', '#geo', null],
  ]);
});
