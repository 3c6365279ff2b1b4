/** Vector tiles as ordinary features, for CSS, encodings and popups. A feature's pieces from all the tiles make one row. */
import { VectorTile, classifyRings, type VectorTileFeature } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import type { Attributes, Batch, DataFeature, PartKind, Reading } from '../../data/row.js';
import { FeatureTable } from '../../data/table.js';
import { boxOf, containsBox, contains, type Box } from '../../geometry/box.js';
import { clipLine, clipRing } from '../../geometry/clip.js';
import { Looks, type Mentions } from '../../markup/features/looks.js';
import type { SceneItem, TileLoader } from '../../scene/scene.js';
import { remember, sameItems } from '../../support/lists.js';
import { Slices } from '../../support/scheduling.js';
import { tileBox, wrapTile } from '../../crs/tile-grid.js';
import type { SourceHost } from '../source.js';
import type { Tile } from '../tiles/tile-scheduler.js';
import { TiledSource, type TilePayload } from '../tiles/tiled-source.js';

interface Shape {
  kind: PartKind;
  paths: number[][];
}

interface Piece {
  /** The same for all the pieces of one feature. */
  key: string;
  sourceLayer: string;
  feature: DataFeature;
  shapes: Shape[];
}

interface DecodedTile extends TilePayload {
  pieces?: Piece[];
}

/** Tiles overlap, so each keeps only what is inside it, and a polygon has no stroke where it was cut. */
function shapesOf(feature: VectorTileFeature, box: Box): Shape[] {
  const scale = (box[2] - box[0]) / feature.extent;
  const placed = (path: { x: number; y: number }[]): number[] =>
    path.flatMap(({ x, y }) => [box[0] + x * scale, box[3] - y * scale]);
  const geometry = feature.loadGeometry();
  if (feature.type === 1) {
    const points = geometry
      .flat()
      .map((point) => placed([point]))
      .filter(([x, y]) => contains(box, [x, y]));
    return [{ kind: 'marker', paths: points.length ? [points.flat()] : [] }];
  }
  const stroked = (paths: number[][]): number[][] => paths.flatMap((path) => clipLine(path, box));
  if (feature.type === 2) return [{ kind: 'line', paths: stroked(geometry.map(placed)) }];
  return classifyRings(geometry).flatMap((polygon): Shape[] => {
    const rings = polygon.map(placed);
    if (containsBox(box, boxOf(rings[0]))) return [{ kind: 'area', paths: rings }];
    const inside = rings.map((ring) => clipRing(ring, box));
    if (!inside[0].length) return [];
    return [
      { kind: 'fill', paths: inside.filter(({ length }) => length) },
      { kind: 'outline', paths: stroked(rings) },
    ];
  });
}

export class DecodedTiles extends TiledSource<DecodedTile> {
  batches: Batch[] = [];
  #load: TileLoader;
  #deepest: number;
  #table = new FeatureTable<DataFeature>();
  #version: unknown[] = [];
  #features = new Map<string, DataFeature>();
  #pieces = new Map<DataFeature, Piece[]>();
  #reading?: { mentions: Mentions; looks: Looks };

  constructor(host: SourceHost, load: TileLoader, deepest: number) {
    super(host);
    this.#load = load;
    this.#deepest = deepest;
  }

  override get isBusy(): boolean {
    return super.isBusy || this.#table.isBusy;
  }

  /** Vector tiles are made to be drawn 512 px wide. */
  protected override levelFor(zoom: number): number {
    return Math.min(this.#deepest, super.levelFor(zoom - 1));
  }

  protected async fill(tile: Tile<DecodedTile>, _url: string, signal: AbortSignal): Promise<void> {
    const address = wrapTile(this.projection, tile.address);
    const bytes = await this.#load(address.zoom, address.column, address.row, signal);
    const box = tileBox(this.projection, address);
    const slices = new Slices(signal);
    const pieces: Piece[] = [];
    for (const [sourceLayer, layer] of Object.entries(
      bytes ? new VectorTile(new PbfReader(bytes)).layers : {},
    )) {
      for (let index = 0; index < layer.length; index++) {
        const feature = layer.feature(index);
        const { id, type, properties } = feature;
        const shapes = shapesOf(feature, box).filter(({ paths }) => paths.length);
        // Points are never cut, and any number of them may say the same.
        const key = JSON.stringify([
          sourceLayer,
          id,
          properties,
          type === 1 && shapes[0]?.paths[0].slice(0, 2),
        ]);
        if (shapes.length) pieces.push({ key, sourceLayer, feature: { id, properties }, shapes });
        if (slices.isOver) await slices.next();
      }
    }
    tile.payload = { pieces };
  }

  /** The old features stay until all the new tiles are in. */
  #gather(): void {
    const { shown } = this.tiles;

    // Each copy of the world has the same tiles.
    const tiles = new Map(
      shown.map((tile) => [JSON.stringify(wrapTile(this.projection, tile.address)), tile.payload]),
    );
    if (this.tiles.isBusy || sameItems([...tiles.values()], this.#version)) return;
    this.#version = [...tiles.values()];
    const before = this.#features;
    [this.#features, this.#pieces] = [
      new Map<string, DataFeature>(),
      new Map<DataFeature, Piece[]>(),
    ];
    const all = [...tiles.values()].flatMap(({ pieces = [] }) => pieces);
    const order = [...new Set(all.map(({ sourceLayer }) => sourceLayer))];
    for (const piece of all.sort(
      (a, b) => order.indexOf(a.sourceLayer) - order.indexOf(b.sourceLayer),
    )) {
      const feature = remember(
        this.#features,
        piece.key,
        () => before.get(piece.key) ?? piece.feature,
      );
      remember(this.#pieces, feature, () => []).push(piece);
    }
    [this.batches = []] = this.#table.setRuns([[...this.#pieces.keys()]], 0);
    this.#table.invalidateAll();
  }

  read(deadline: number): void {
    const { mentions } = this.host;
    this.#gather();
    if (mentions !== this.#reading?.mentions) this.#table.invalidateAll();
    const { looks } = (this.#reading =
      mentions === this.#reading?.mentions
        ? this.#reading
        : { mentions, looks: new Looks(mentions, this.host.isSelected) });
    const readFeature = ({ source }: { source: DataFeature }): Reading => {
      const pieces = this.#pieces.get(source) ?? [];
      const values = {};
      const name: Attributes = [['data-source-layer', pieces[0]?.sourceLayer ?? '']];
      const inherited = looks.withAttributes(looks.ofFeature(source, values), name, values);
      const group = looks.group(source, 'button');
      const parts = pieces
        .flatMap(({ shapes }) => shapes)
        .map(({ kind, paths }) => ({
          look: looks.look(kind, inherited, group, 0, Infinity),
          paths,
          link: undefined,
        }));
      return { parts, values };
    };
    this.#table.read(() => readFeature, deadline);
    if (this.#table.isBusy) this.host.changed();
  }

  override scene(): SceneItem[] {
    return [];
  }
}
