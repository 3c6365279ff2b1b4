/** KML, as Google Earth, My Maps, ArcGIS and GDAL write it. */
import { Slices } from '../../support/scheduling.js';
import { excerpt, messageOf } from '../../support/warnings.js';
import { EXTRAS, type DataFile, type FeatureFile } from '../data-file.js';
import type { JsonFeature } from '../geojson-reader.js';
import { PRESENTATION } from '../presentation.js';
import { lineageOf, linkedFile, mergeFiles, readFeatures } from '../related-files.js';
import { child, childText, parseXml, reportFault, type XmlNode } from './document.js';
import { PlacemarkError, geometryOf } from './kml-geometry.js';
import { Icons } from './kml-icons.js';
import { groundOverlay } from './kml-overlays.js';
import { descriptionOf, propertiesOf, type FieldTypes } from './kml-placemark.js';
import { KmlStyles } from './kml-styles.js';

const MAX_LINK_DEPTH = 3;
const MAX_LINKS = 64;

/** The files that a `NetworkLink` led to, and how many links have been followed from each first file. */
const linked = new WeakSet<DataFile>();
const linkCounts = new WeakMap<DataFile, number>();

interface Contents {
  placemarks: XmlNode[];
  links: XmlNode[];
  overlays: XmlNode[];
  styles: KmlStyles;
  types: FieldTypes;
}

async function gather(parent: XmlNode, contents: Contents, slices: Slices): Promise<void> {
  for (const node of parent.children) {
    if (slices.isOver) await slices.next();
    const { name, attributes } = node;
    if (name === 'placemark') contents.placemarks.push(node);
    else if (name === 'networklink') contents.links.push(node);
    else if (name.endsWith('overlay')) contents.overlays.push(node);
    else if (/^(style|stylemap|cascadingstyle)$/.test(name)) contents.styles.define(node);
    else if (name === 'simplefield')
      contents.types.set(attributes.name, attributes.type?.replace(/^.*:/, ''));
    // A placemark that was never closed holds those after it.
    if (name === 'placemark' ? child(node, 'placemark') : node.children.length)
      await gather(node, contents, slices);
  }
}

async function readPlacemarks(contents: Contents, file: DataFile): Promise<JsonFeature[]> {
  const { placemarks, styles, types } = contents;
  const slices = new Slices(file.signal);
  const features: JsonFeature[] = [];
  let firstFault = '';
  for (const [index, placemark] of placemarks.entries()) {
    if (slices.isOver) await slices.next();
    try {
      const description = descriptionOf(placemark, file);
      const style = styles.of(placemark);
      features.push({
        type: 'Feature',
        id: placemark.attributes.id,
        geometry: await geometryOf(placemark, slices),
        properties: propertiesOf(placemark, types),
        [PRESENTATION]: description ? { ...style, description } : style,
      });
    } catch (error) {
      if (!(error instanceof PlacemarkError)) throw error;
      const name = childText(placemark, 'name');
      firstFault ||= `${name ? `"${excerpt(name)}"` : `number ${index + 1}`}, ${error.message}`;
    }
  }
  if (firstFault)
    file.warn(
      `${placemarks.length - features.length} of ${placemarks.length} placemarks have no position and are left out. The first, ${firstFault}`,
    );
  return features;
}

async function follow(link: XmlNode, file: DataFile): Promise<FeatureFile[]> {
  const href = childText(link, 'link', 'href') || childText(link, 'url', 'href');
  const lineage = lineageOf(file);
  const count = (linkCounts.get(lineage.at(-1)!) ?? 0) + 1;
  linkCounts.set(lineage.at(-1)!, count);
  if (count > MAX_LINKS) {
    file.warn(`only its first ${MAX_LINKS} NetworkLinks are followed, which is the limit`);
    return [];
  }
  try {
    const target = linkedFile(file, href);
    const addressOf = ({ origin }: DataFile): string => `${origin.url} ${origin.name}`;
    if (lineage.some((earlier) => addressOf(earlier) === addressOf(target)))
      throw new Error('it leads back to a file that is open already');
    if (lineage.filter((earlier) => linked.has(earlier)).length >= MAX_LINK_DEPTH)
      throw new Error(`links are followed only ${MAX_LINK_DEPTH} deep, which is the limit`);
    linked.add(target);
    return [await readFeatures(target)];
  } catch (error) {
    file.signal.throwIfAborted();
    file.warn(`could not follow its NetworkLink to ${excerpt(href, 200)}: ${messageOf(error)}`);
    return [];
  }
}

export async function read(file: DataFile): Promise<FeatureFile> {
  const document = await parseXml(await file.longText(), file.signal);
  const icons = new Icons(file);
  const styles = new KmlStyles(icons);
  const contents: Contents = { placemarks: [], links: [], overlays: [], styles, types: new Map() };
  await gather(document.root, contents, new Slices(file.signal));
  const features = await readPlacemarks(contents, file);
  reportFault(document, features.length + contents.links.length, file.warn);
  const top = child(document.root, 'kml') ?? document.root;
  if (top === document.root && !contents.placemarks.length)
    throw new Error('it is not KML: there is no <kml> root');
  const rasters = contents.overlays.flatMap((overlay) => groundOverlay(overlay, file));
  const [elements, ...others] = await Promise.all([
    icons.styleElements(),
    ...contents.links.map((link) => follow(link, file)),
  ]);
  const own: FeatureFile = { type: 'FeatureCollection', features, [EXTRAS]: { elements, rasters } };
  const name = childText(top, 'document', 'name') || childText(top, 'folder', 'name');
  return { ...(await mergeFiles([own, ...others.flat()], file.signal)), name };
}
