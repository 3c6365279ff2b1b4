import { isClosed, type Look, type Part, type Row } from '../../../data/row.js';
import { hexColor } from '../../../data/values.js';
import type { Box } from '../../../geometry/box.js';
import { simplePolygons } from '../../../geometry/even-odd.js';
import { hasStroke, packColor, withRowValues, type Paint } from '../../../scene/paint.js';
import { boxOfPart } from '../../../scene/part-boxes.js';
import type { Features } from '../../../scene/scene.js';
import { isRowDrawn, isRowKept } from '../../../scene/shown.js';
import { remember } from '../../../support/lists.js';
import { clamp } from '../../../support/numbers.js';
import { Slices } from '../../../support/scheduling.js';
import { LABEL_IDS, labelOf, type Label } from './labels.js';
import type { Grouping } from './paint-groups.js';
import { PART_IDS } from './row-states.js';
import { hidesRectangles } from './simplify.js';
import { MANY_PARTS, cutTile, expectTiles } from './tile-cutting.js';
import type { TileAddress, TileGrid } from './tile-cutter.js';
import { TileOrder } from './tile-order.js';
import type { TileProperties } from './tile-writer.js';

/** What the style has to say about the tiles' contents. */
export interface Cutting extends Grouping {
  grid: TileGrid;
  hasLabels: boolean;
  /** The looks whose tiniest rings may become rectangles. */
  simplifiable: Look[];
  /** Whether the tiles hold every row, for `RowStates` to paint. */
  isLive: boolean;
}

const HIDDEN: TileProperties = { fill: '#0000', edge: '#0000', stroke: '#0000', width: 0 };

/**
 * A row's own values, as the tile properties that `feature-layers.ts` reads. A colour goes as its
 * channels: parsing 100,000 different texts would be half of the engine's work on their tiles.
 */
function propertiesOf({ fromRow = [] }: Paint, own: Paint, isArea: boolean): TileProperties {
  const properties: TileProperties = {};
  if (isArea && (fromRow.includes('fill') || fromRow.includes('fill-opacity'))) {
    [properties.r, properties.g, properties.b] = own.fill;
    properties.a = clamp(own.fill[3], 0, 1);
    properties.e = properties.a / (hasStroke(own) ? 1 : 2);
  }
  if (fromRow.includes('stroke') || fromRow.includes('stroke-opacity')) {
    [properties.R, properties.G, properties.B] = own.stroke;
    properties.A = clamp(own.stroke[3], 0, 1);
  }
  if (fromRow.includes('stroke-width')) properties.width = own.widthPx;
  return properties;
}

/** One revision of a batch, as the engine is given it. */
export class BatchData {
  readonly box: Box;
  #item: Features;
  #rows: Row[];
  #cutting: Cutting;
  #simplifiable: Set<Look>;
  #idsByLook: Map<Look, number>;
  #states = new Map<number, Map<number, TileProperties>>();
  /** Placing a label is costly, so it waits for a tile that needs it, and is done once. */
  #labels?: Map<Row, Label | null>;

  constructor(item: Features, cutting: Cutting) {
    this.box = item.batch.box;
    this.#item = item;
    this.#rows = item.batch.rows;
    this.#cutting = cutting;
    this.#simplifiable = new Set(cutting.simplifiable);
    this.#idsByLook = new Map(cutting.groups.map(({ look, id }) => [look, id]));
    if (cutting.hasLabels) this.#labels = new Map();
    expectTiles(item.batch);
  }

  /** Takes an item that differs from the first only in what `RowStates` can show. */
  follow(item: Features): void {
    this.#item = item;
  }

  /** Visits each part of a live batch that the tiles hold. Parts that look alike get the same object. */
  eachPainted(visit: (position: number, properties: TileProperties) => void): void {
    let position = 0;
    for (const row of this.#rows) {
      for (const part of row.parts) {
        const id = part.look.kind !== 'marker' && this.#groupId(part, position);
        if (id) visit(position, this.#stateOf(row, id));
        position++;
      }
    }
  }

  #stateOf(row: Row, groupId: number): TileProperties {
    if (!isRowDrawn(this.#item, row)) return HIDDEN;
    const own = withRowValues(this.#cutting.groups[groupId - 1].paint, row);
    const [fill, stroke] = [packColor(own.fill), packColor(own.stroke)];
    const byStroke = remember(this.#states, fill, () => new Map<number, TileProperties>());
    return remember(byStroke, stroke + own.widthPx / 1024, () => ({
      fill: hexColor(fill),
      edge: hexColor(fill - Math.ceil((fill % 256) / 2)),
      stroke: hexColor(stroke),
      width: own.widthPx,
    }));
  }

  reaches(address: TileAddress): boolean {
    return new TileOrder(this.#cutting.grid, address, this.box).reaches(this.box);
  }

  /** A vector tile of all but the markers. Its parts are gathered in slices of time. */
  async cut(address: TileAddress, signal: AbortSignal): Promise<ArrayBuffer> {
    const tile = new TileOrder(this.#cutting.grid, address, this.box);
    const slices = new Slices(signal);
    // The engine asks for many tiles in one task.
    if (this.#item.batch.partCount >= MANY_PARTS) await slices.next();
    let [first, count] = [0, 0];
    for (const row of this.#rows) {
      if (tile.reaches(row.box) && (this.#cutting.isLive || isRowKept(this.#item, row))) {
        // The row may be read again meanwhile, and then so is this tile.
        for (let index = 0; index < row.parts.length; index++) {
          this.#add(tile, row, index, first + index);
          if (++count % 8 === 0 && slices.isOver) await slices.next();
        }
      }
      first += row.parts.length;
    }
    return cutTile(tile.finish(), signal);
  }

  /** Visits the marker parts that are drawn, bottom first, each with the id of its paint group. */
  eachMarker(visit: (row: Row, part: Part, groupId: number) => void): void {
    let position = 0;
    for (const row of this.#rows) {
      for (const part of row.parts) {
        const id = part.look.kind === 'marker' && this.#groupId(part, position);
        const isModel =
          id && this.#item.solids?.modelOf(this.#cutting.groups[id - 1].paint) !== undefined;
        if (id && !isModel && isRowDrawn(this.#item, row)) visit(row, part, id);
        position++;
      }
    }
  }

  get solids(): Features['solids'] {
    return this.#item.solids;
  }

  /** Undefined for a look that a row has taken on since this revision. */
  #groupId({ look }: Part, position: number): number | undefined {
    const byLook = this.#idsByLook.get(look);
    return byLook && (this.#cutting.idsByPart?.[position] ?? byLook);
  }

  /** @param position That of the row's part among all the batch's. */
  #add(tile: TileOrder, row: Row, index: number, position: number): void {
    const { palette, stacksExactly } = this.#item;
    const label = this.#labels && remember(this.#labels, row, () => labelOf(row, palette));
    const part = row.parts[index];
    const { look, paths } = part;
    const id = this.#groupId(part, position);
    if (!id) return;
    if (label?.part === index) tile.addPoint(LABEL_IDS + id, label.point, label.properties);
    const { isLive } = this.#cutting;
    if (look.kind === 'marker' || !(isLive || isRowDrawn(this.#item, row))) return;
    const box = boxOfPart(row, part);
    if (box !== row.box && !tile.reaches(box)) return;
    const areRings = isClosed(look.kind);
    const { paint } = this.#cutting.groups[id - 1];
    const own = withRowValues(paint, row);
    const span = areRings && this.solids?.isRaised(part, own) && this.solids.spanOf(row, part, own);
    const feature = {
      id: isLive ? PART_IDS + position : id,
      areRings,
      box,
      properties: span
        ? {
            base: span[0],
            height: span[1],
            fill: hexColor(packColor([own.fill[0], own.fill[1], own.fill[2], 1])),
          }
        : isLive
          ? { ...this.#stateOf(row, id), group: id }
          : own === paint
            ? undefined
            : propertiesOf(paint, own, areRings),
      mayBeRectangle: this.#simplifiable.has(look) && (own === paint || hidesRectangles(own)),
    };
    for (const simple of areRings ? simplePolygons(paths, stacksExactly) : [paths])
      tile.addPaths(simple, feature);
  }
}
