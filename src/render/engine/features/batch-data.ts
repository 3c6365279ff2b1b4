import type { Box } from '../../../geometry/box.js';
import type { Features, Palette } from '../../../scene/scene.js';
import { isClosed, type Look, type Row } from '../../../data/row.js';
import { remember } from '../../../support/lists.js';
import { Slices } from '../../../support/scheduling.js';
import type { DrawingContext } from '../drawing.js';
import { simplePolygons } from '../../../geometry/even-odd.js';
import { LABEL_IDS, labelOf, type Label } from './labels.js';
import type { Markers } from '../markers/marker-layer.js';
import { TileCutter } from './tile-cutter.js';

/** What the style has to say about the tiles' contents. */
export interface Cutting {
  /** The band of each part in order, or nothing if there is one band. */
  bands: number[];
  hasLabels: boolean;
  marginPx: number;
  /** The looks whose tiniest shapes become grains. */
  simplifiable: Look[];
}

/** One revision of a batch, as the engine is given it. A part's id there is not its own but that of its entry: its look and band. */
export class BatchData {
  #rows: Row[];
  #lifted?: Row;
  #box: Box;
  #palette: Palette;
  #bands: number[];
  #isShortRun: boolean;
  #marginPx: number;
  #simplifiable: Set<Look>;
  #indexes: Map<Look, number>;
  /** Placing a label is costly, so it waits for a tile that needs it, and is done once. */
  #labels?: Map<Row, Label | null>;
  #markers?: Markers;

  constructor(
    { batch, palette, stacksExactly }: Features,
    { bands, hasLabels, marginPx, simplifiable }: Cutting,
  ) {
    this.#rows = batch.rows;
    this.#lifted = batch.lifted;
    this.#box = batch.box;
    this.#palette = palette;
    this.#bands = bands;
    this.#isShortRun = stacksExactly;
    this.#marginPx = marginPx;
    this.#simplifiable = new Set(simplifiable);
    this.#indexes = new Map(batch.looks.map((look, index) => [look, index]));
    if (hasLabels) this.#labels = new Map();
  }

  /** NaN for a look that a shape has taken on since this revision. */
  idOf(look: Look, band = 0): number {
    return 1 + band * this.#indexes.size + (this.#indexes.get(look) ?? NaN);
  }

  /** A vector tile of all but the markers, cut in slices of time. */
  async cut(
    { plane, view }: DrawingContext,
    zoom: number,
    column: number,
    tileRow: number,
    signal: AbortSignal,
  ): Promise<ArrayBuffer> {
    const tile = new TileCutter(plane, view.projection.wraps, this.#box, this.#marginPx, [
      zoom,
      column,
      tileRow,
    ]);
    const slices = new Slices(signal);
    let first = 0;
    for (const row of this.#rows) {
      if (tile.reaches(row.box)) {
        this.#add(tile, row, first);
        if (slices.isOver) await slices.next();
      }
      first += row.parts.length;
    }
    return tile.finish();
  }

  /** @param first The place of the shape's first part among all the batch's. */
  #add(tile: TileCutter, row: Row, first: number): void {
    const label = this.#labels && remember(this.#labels, row, () => labelOf(row, this.#palette));
    row.parts.forEach(({ look, paths }, index) => {
      const id = this.idOf(look, this.#bands[first + index]);
      if (id && label?.part === index) tile.addPoint(LABEL_IDS + id, label.point, label.properties);
      if (!id || look.kind === 'marker' || row === this.#lifted) return;
      for (const simple of isClosed(look.kind) ? simplePolygons(paths, this.#isShortRun) : [paths])
        tile.addPaths(id, look.kind, simple, row.box, this.#simplifiable.has(look));
    });
  }

  get markers(): Markers {
    return (this.#markers ??= this.#listMarkers());
  }

  #listMarkers(): Markers {
    let count = 0;
    this.#eachMarkerPath((path) => (count += path.length / 2));
    const markers = {
      positions: new Float64Array(2 * count),
      ids: new Uint32Array(count),
      box: this.#box,
    };
    let next = 0;
    this.#eachMarkerPath((path, id) => {
      for (let i = 0; i < path.length; i++, next++) {
        markers.positions[next] = path[i];
        markers.ids[next >> 1] = id;
      }
    });
    return markers;
  }

  #eachMarkerPath(each: (path: number[], id: number) => void): void {
    let index = 0;
    for (const row of this.#rows) {
      for (const { look, paths } of row.parts) {
        const band = this.#bands[index++];
        if (look.kind === 'marker' && row !== this.#lifted)
          for (const path of paths) each(path, this.idOf(look, band));
      }
    }
  }
}
