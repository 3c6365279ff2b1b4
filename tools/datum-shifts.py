"""Writes datum-shifts.json. Needs Debian's python3-gdal; run it from the project's folder.

epsg-index gives each code at most one shift to WGS 84, which may be a grid file, or made for
another country on the same datum. GDAL chooses by place. This samples GDAL's choice over each
code's area of use, and records the Helmert shift that matches most of it, wherever the index's
own does worse. It does the same for each datum, by name, since a .prj gives no more than that.
Where that is not enough, or proj4 may misread the projection, it records the .prj's name and code.
"""
import functools
import json
import re

import numpy as np
from osgeo import gdal, osr

gdal.PushErrorHandler('CPLQuietErrorHandler')
ARC_SECOND = np.pi / 648000
WGS84 = (6378137.0, 298.257223563)
CLOSE_METRES = 3
PLAIN_PROJECTION = re.compile('"(Transverse_Mercator|Gauss_Kruger|Lambert_Conformal_Conic|Albers)"')


def system(code):
    srs = osr.SpatialReference()
    if srs.ImportFromEPSG(int(code)):
        return None
    srs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return srs


def cartesian(degrees, ellipsoid):
    major, inverse_flattening = ellipsoid
    flattening = 1 / inverse_flattening if inverse_flattening else 0
    squared = flattening * (2 - flattening)
    lon, lat = np.radians(degrees).T
    radius = major / np.sqrt(1 - squared * np.sin(lat) ** 2)
    across = radius * np.cos(lat)
    return np.stack([across * np.cos(lon), across * np.sin(lon), radius * (1 - squared) * np.sin(lat)], 1)


@functools.cache
def from_wgs84(base):
    return osr.CoordinateTransformation(system(4326), system(base))


@functools.cache
def equations(base, box):
    """For each sample: what the seven numbers do to its easting and northing, and what GDAL does."""
    north, west, south, east = box
    east += 360 * (east < west)
    steps = np.linspace(0.1, 0.9, 7)
    ours = np.array([[(west + x * (east - west) + 180) % 360 - 180, south + y * (north - south)]
                     for x in steps for y in steps])
    srs = system(base)
    theirs = np.array(from_wgs84(base).TransformPoints([(*point, 0, np.inf) for point in ours]))[:, :2]
    theirs = np.degrees(theirs * srs.GetAngularUnits())
    theirs[:, 0] += float(srs.GetAttrValue('PRIMEM', 1))
    # Where GDAL knows no shift, it leaves the numbers as they are.
    moved = np.isfinite(theirs).all(1) & (np.abs((theirs - ours + 180) % 360 - 180).max(1) > 2e-8)
    ours, theirs = ours[moved], theirs[moved]
    start = cartesian(theirs, (srs.GetSemiMajor(), srs.GetInvFlattening()))
    lon, lat = np.radians(ours).T
    level = np.stack([
        np.stack([-np.sin(lon), np.cos(lon), 0 * lon], 1),
        np.stack([-np.sin(lat) * np.cos(lon), -np.sin(lat) * np.sin(lon), np.cos(lat)], 1)], 1)
    effects = [np.broadcast_to(axis, start.shape) for axis in np.eye(3)]
    effects += [np.cross(axis, start) * ARC_SECOND for axis in np.eye(3)] + [start * 1e-6]
    return level @ np.stack(effects, 2), (level @ (cartesian(ours, WGS84) - start)[:, :, None])[:, :, 0]


def errors(samples, shift):
    effects, wanted = samples
    return np.hypot(*(effects @ np.pad(shift, (0, 7 - len(shift))) - wanted).T)


def fit(samples, chosen, count):
    effects, wanted = samples[0][chosen, :, :count].reshape(-1, count), samples[1][chosen].ravel()
    # A small area cannot tell the numbers apart. This keeps them small.
    return np.linalg.solve(effects.T @ effects + 1e-8 * np.eye(count), effects.T @ wanted).round(3)


def quality(samples, shift):
    return (errors(samples, shift) < CLOSE_METRES).sum() - np.median(errors(samples, shift)) / 1000


@functools.cache
def best_shift(base, box):
    samples = equations(base, box)
    count = len(samples[1])
    if not count:
        return None
    seeds = [np.arange(count)] + [np.arange(count)[at:at + 3] for at in range(0, count, 4)]
    shifts = []
    for size in (3, 7):
        for chosen in seeds:
            for _ in range(3):
                shift = fit(samples, chosen, size)
                chosen = errors(samples, shift) < CLOSE_METRES
                if not chosen.any():
                    break
            # A wild rotation or scale can fit several shifts at once, and is far out beyond them.
            if np.abs(shift[3:]).max(initial=0) < 40:
                shifts.append(shift)
    # Three numbers carry better beyond the samples, so seven must do clearly better.
    return max(shifts, key=lambda shift: quality(samples, shift) - (len(shift) > 3) / 4000)


def key_of(name):
    return re.sub('[^a-z0-9]', '', name.lower())


def text_of(shift):
    return ','.join(f'{value + 0:g}' if abs(value) < 1000 else f'{value:.2f}' for value in shift)


def missing_entries(index):
    """The codes that GDAL can write as a PROJ string, and that the index has none for."""
    for info in osr.GetCRSInfoListFromDatabase('EPSG'):
        is_flat = info.type in (osr.OSR_CRS_TYPE_GEOGRAPHIC_2D, osr.OSR_CRS_TYPE_PROJECTED)
        if is_flat and not index.get(info.code, {}).get('proj4') and (text := system(info.code).ExportToProj4()):
            box = [info.north_lat_degree, info.west_lon_degree, info.south_lat_degree, info.east_lon_degree]
            yield info.code, {'proj4': text, 'bbox': box}


index = json.load(open('node_modules/epsg-index/all.json'))
missing = dict(missing_entries(index))
codes, datums, names = {}, {}, {}
for code, entry in (index | missing).items():
    srs = entry['proj4'] and entry['bbox'] and system(code)
    base = srs and srs.GetAuthorityCode('GEOGCS')
    if not base or not system(base).IsGeographic():
        continue
    box = tuple(entry['bbox'])
    shift = best_shift(base, box)
    own = re.search(r'towgs84=(\S+)', entry['proj4'])
    esri = srs.ExportToWkt(['FORMAT=WKT1_ESRI']) or ''
    if code == base and (own or shift is not None):
        for name in [srs.GetAttrValue('DATUM'), *re.findall(r'DATUM\["(?:D_)?([^"]*)', esri)]:
            datums.setdefault(key_of(name), own[1] if shift is None else text_of(shift))
    is_plain = PLAIN_PROJECTION.search(esri) and '"Scale_Factor",-' not in esri
    is_local = shift is not None and np.abs(shift).max() > 5 and 'towgs84=0,0,0' not in entry['proj4']
    if esri.startswith('PROJCS') and (is_local or not is_plain):
        names.setdefault(f'{key_of(esri.split(chr(34))[1])} {srs.GetLinearUnits():.2f}', int(code))
    if shift is None:
        continue
    samples = equations(base, box)
    if own:
        is_worse = quality(samples, np.array(own[1].split(','), float)) < quality(samples, shift) - 0.001
    else:
        is_worse = 'datum=NAD27' in entry['proj4'] or 'datum=' not in entry['proj4'] and (
            'nadgrids' in entry['proj4'] or np.abs(shift).max() > 1 or 'GRS80' not in entry['proj4'])
    if is_worse:
        codes.setdefault(text_of(shift), []).append(code)

with open('tools/datum-shifts.json', 'w') as file:
    json.dump({
        'missing': {code: entry['proj4'] for code, entry in missing.items()},
        'codes': {shift: ' '.join(list) for shift, list in codes.items()},
        'datums': datums,
        'names': names,
        'northFirst': ' '.join(code for code in index | missing
                               if (srs := system(code)) and srs.IsProjected() and srs.EPSGTreatsAsNorthingEasting()),
    }, file, indent=2)
    file.write('\n')
