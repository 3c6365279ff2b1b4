/** What is to go into a tile, in a form that a worker can take. */
import { overlaps, type Box, type Point } from '../../../geometry/box.js';
import { NumberReader, NumberWriter } from '../../../support/number-list.js';
import type { Slices } from '../../../support/scheduling.js';
import {
  TileCutter,
  windowsOf,
  type PathFeature,
  type TileAddress,
  type TileGrid,
} from './tile-cutter.js';
import type { TileProperties, TileWords } from './tile-writer.js';

export interface PackedOrder extends TileWords {
  grid: TileGrid;
  zoom: number;
  windows: Box[];
  /** For each feature: its kind, id and tags, and then a point, or a box and paths. */
  numbers: Float64Array<ArrayBuffer>;
}

const [POINT, LINES, RINGS, RINGS_OR_RECTANGLE] = [0, 1, 2, 3];

export class TileOrder {
  #place: Pick<PackedOrder, 'grid' | 'zoom' | 'windows'>;
  #numbers = new NumberWriter();
  #keys = new Map<string, number>();
  #values = new Map<TileProperties[string], number>();

  /** @param content A box round all that will be added. */
  constructor(grid: TileGrid, address: TileAddress, content: Box) {
    this.#place = { grid, zoom: address[0], windows: windowsOf(grid, address, content) };
  }

  reaches(box: Box): boolean {
    return this.#place.windows.some((window) => overlaps(box, window));
  }

  addPaths(
    paths: number[][],
    feature: Omit<PathFeature, 'tags'> & { properties?: TileProperties },
  ): void {
    const kind = !feature.areRings ? LINES : feature.mayBeRectangle ? RINGS_OR_RECTANGLE : RINGS;
    this.#begin(kind, feature.id, feature.properties);
    this.#numbers.addList(feature.box);
    this.#numbers.addLists(paths);
  }

  addPoint(id: number, point: Point, properties: TileProperties): void {
    this.#begin(POINT, id, properties);
    this.#numbers.addList(point);
  }

  finish(): PackedOrder {
    const [keys, values] = [[...this.#keys.keys()], [...this.#values.keys()]];
    return { ...this.#place, numbers: this.#numbers.finish(), keys, values };
  }

  #begin(kind: number, id: number, properties: TileProperties | undefined): void {
    const tags: number[] = [];
    for (const key in properties)
      tags.push(indexIn(this.#keys, key), indexIn(this.#values, properties[key]));
    this.#numbers.add(kind);
    this.#numbers.add(id);
    this.#numbers.addList(tags);
  }
}

function indexIn<Word>(words: Map<Word, number>, word: Word): number {
  return words.get(word) ?? words.set(word, words.size).size - 1;
}

/** Makes the tile. @param slices Given on the page. */
export async function fillOrder(order: PackedOrder, slices?: Slices): Promise<ArrayBuffer> {
  const tile = new TileCutter(order.grid, order.zoom, order.windows);

  const numbers = new NumberReader(order.numbers);
  for (let count = 1; !numbers.isDone; count++) {
    const kind = numbers.next();
    const id = numbers.next();
    const tags = numbers.nextList();
    const place = numbers.nextList();
    if (kind === POINT) tile.addPoint(id, place as Point, tags);
    else
      tile.addPaths(numbers.nextLists(), {
        id,
        tags,
        box: place as Box,
        areRings: kind !== LINES,
        mayBeRectangle: kind === RINGS_OR_RECTANGLE,
      });
    if (count % 8 === 0 && slices?.isOver) await slices.next();
  }
  return tile.finish(order);
}
