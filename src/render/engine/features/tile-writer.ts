/** Writes a Mapbox Vector Tile of one layer, a feature at a time, so that nothing need be kept until the end. */
import { PbfWriter } from 'pbf';

/** The name of that layer. */
export const TILE_LAYER = 'features';

/** The units along a tile's side. */
export const EXTENT = 8192;

/** The engine's tiles are 512 px wide. */
export const UNITS_PER_PX = EXTENT / 512;

export const [POINT, LINES, POLYGON] = [1, 2, 3] as const;

const LAYERS = 3;
const LAYER = { name: 1, features: 2, keys: 3, values: 4, extent: 5, version: 15 };
const FEATURE = { id: 1, tags: 2, type: 3, geometry: 4 };
const VALUE = { string: 1, double: 3, boolean: 7 };
const [MOVE_TO, LINE_TO, CLOSE_PATH] = [1, 2, 7];

export interface Spot {
  x: number;
  y: number;
}

export type TileProperties = Record<string, string | number | boolean>;

export interface TileFeature {
  id: number;
  type: typeof POINT | typeof LINES | typeof POLYGON;
  /** A ring's last spot repeats its first. */
  paths: Spot[][];
  /** Its properties: for each, an index into the tile's keys and one into its values. */
  tags: number[];
}

/** The names and values of all a tile's properties, each once. */
export interface TileWords {
  keys: string[];
  values: TileProperties[string][];
}

export class TileWriter {
  #layer = new PbfWriter();

  add(feature: TileFeature): void {
    this.#layer.writeMessage(LAYER.features, writeFeature, feature);
  }

  finish({ keys, values }: TileWords): ArrayBuffer {
    const tile = new PbfWriter();
    for (const key of keys) this.#layer.writeStringField(LAYER.keys, key);
    for (const value of values) this.#layer.writeMessage(LAYER.values, writeValue, value);
    this.#layer.writeVarintField(LAYER.version, 2);
    this.#layer.writeStringField(LAYER.name, TILE_LAYER);
    this.#layer.writeVarintField(LAYER.extent, EXTENT);
    tile.writeBytesField(LAYERS, this.#layer.finish());
    // The writer's own buffer has room to spare.
    return tile.finish().slice().buffer;
  }
}

function writeFeature(feature: TileFeature, out: PbfWriter): void {
  out.writeVarintField(FEATURE.id, feature.id);
  if (feature.tags.length) out.writePackedVarint(FEATURE.tags, feature.tags);
  out.writeVarintField(FEATURE.type, feature.type);
  out.writeMessage(FEATURE.geometry, writeGeometry, feature);
}

function writeValue(value: TileProperties[string], out: PbfWriter): void {
  if (typeof value === 'string') out.writeStringField(VALUE.string, value);
  else if (typeof value === 'boolean') out.writeBooleanField(VALUE.boolean, value);
  else out.writeDoubleField(VALUE.double, Number(value));
}

function writeGeometry({ type, paths }: TileFeature, out: PbfWriter): void {
  let pen: Spot = { x: 0, y: 0 };
  for (const path of paths) {
    const count = path.length - Number(type === POLYGON);
    for (let i = 0; i < count; i++) {
      if (i < 2) out.writeVarint(i ? ((count - 1) << 3) | LINE_TO : (1 << 3) | MOVE_TO);
      out.writeSVarint(path[i].x - pen.x);
      out.writeSVarint(path[i].y - pen.y);
      pen = path[i];
    }
    if (type === POLYGON) out.writeVarint((1 << 3) | CLOSE_PATH);
  }
}
