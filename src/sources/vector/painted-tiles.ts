/** Vector tiles painted on canvases by a module's own symbolizers. Loaded on demand. */
import {
  Labelers,
  PmtilesSource,
  TileCache,
  View,
  paint,
  type PreparedTile,
} from 'protomaps-leaflet';
import { wrapTile, type TileAddress } from '../../crs/tile-grid.js';
import type { TileLoader } from '../../scene/scene.js';
import type { SourceHost } from '../source.js';
import type { Tile } from '../tiles/tile-scheduler.js';
import { TiledSource, type TilePayload } from '../tiles/tiled-source.js';
import type { RuleSet } from './stylesheet-module.js';

const SIZE = 256;

/** Symbols this far outside a tile are painted too, so that none is cut at an edge. */
const BLEED = 16;

interface PaintedTile extends TilePayload {
  repaint?: () => void;
}

export class PaintedTiles extends TiledSource<PaintedTile> {
  #rules: RuleSet['rules'];
  #data: View;
  #labelers: Labelers;

  constructor(host: SourceHost, { rules }: RuleSet, load: TileLoader, maxDataZoom: number) {
    super(host);
    this.#rules = rules;
    // The library reads tiles through anything that looks like an archive.
    const archive = {
      async getZxy(
        zoom: number,
        column: number,
        row: number,
        signal: AbortSignal,
      ): Promise<{ data: ArrayBuffer } | undefined> {
        const data = await load(zoom, column, row, signal);
        return data && { data };
      },
    };
    const source = new PmtilesSource(archive as unknown as string, true);
    this.#data = new View(new TileCache(source, 2 * SIZE), maxDataZoom, 1);
    this.#labelers = new Labelers(
      document.createElement('canvas').getContext('2d')!,
      rules.LABEL_RULES ?? [],
      16,
      (keys) => {
        // A label placed for a new tile can reach into its neighbours.
        for (const { address, payload } of this.tiles.shown) {
          const { column, row, zoom } = wrapTile(this.projection, address);
          if (keys.has(`${column}:${row}:${zoom}`)) payload.repaint?.();
        }
      },
    );
  }

  /** Deep levels are painted sharp from shallower data, rather than scaled. */
  protected override levelFor(zoom: number): number {
    return zoom;
  }

  protected async fill(tile: Tile<PaintedTile>, _url: string, signal: AbortSignal): Promise<void> {
    const address = wrapTile(this.projection, tile.address);
    const { zoom, column, row } = address;
    const prepared = new Map([
      ['', [await this.#data.getDisplayTile({ z: zoom, x: column, y: row })]],
    ]);
    signal.throwIfAborted();
    this.#labelers.add(zoom, prepared);
    const canvas = document.createElement('canvas');
    this.#paint(canvas, address, prepared);
    this.addPicture(tile, canvas);
    tile.payload!.repaint = () => this.#paint(canvas, address, prepared);
  }

  #paint(
    canvas: HTMLCanvasElement,
    { zoom, column, row }: TileAddress,
    prepared: Map<string, PreparedTile[]>,
  ): void {
    canvas.width = canvas.height = Math.round(SIZE * devicePixelRatio);
    const context = canvas.getContext('2d')!;
    context.scale(canvas.width / SIZE, canvas.width / SIZE);
    const corner = prepared.get('')![0].origin.clone();
    corner.x = column * SIZE;
    corner.y = row * SIZE;
    const box = {
      minX: corner.x - BLEED,
      minY: corner.y - BLEED,
      maxX: corner.x + SIZE + BLEED,
      maxY: corner.y + SIZE + BLEED,
    };
    paint(
      context,
      zoom,
      prepared,
      this.#labelers.getIndex(zoom) ?? null,
      this.#rules.PAINT_RULES ?? [],
      box,
      corner,
      false,
    );
  }
}
