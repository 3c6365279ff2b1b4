import { OSMTILE } from '../../crs/built-in.js';
import { languageOf } from '../../locale/strings.js';
import { isJsonStyle } from '../../markup/styles.js';
import type { TemplatedLink } from '../../markup/links/templated-link.js';
import type { NativeStyle, SceneItem } from '../../scene/scene.js';
import { messageOf, warn } from '../../support/warnings.js';
import { ArchiveImageTiles } from '../tiles/image-tiles.js';
import { jsonStyleLayers } from '../json-style.js';
import type { Source, SourceHost } from '../source.js';
import { tileUrl } from '../tiles/tiled-source.js';
import { styleFromModule } from './stylesheet-module.js';
import { archiveLoader, isVectorArchive, openArchive, urlLoader } from './tile-data.js';

export const VECTOR_TILE_TYPES = ['application/pmtiles', 'application/vnd.mapbox-vector-tile'];

const DEFAULT_MAX_DATA_ZOOM = 15;

/** A vector tile link. Its stylesheet decides whether the engine draws it or it is painted tile by tile. */
export class VectorTiles implements Source {
  #host: SourceHost;
  #stylesheet: () => Element | undefined;
  #link?: TemplatedLink;
  #styleVersion?: string;
  #setup?: object;
  #native?: NativeStyle;
  #painted?: Source;

  /** @param stylesheet Finds the module link or JSON `map-style` that applies. */
  constructor(host: SourceHost, stylesheet: () => Element | undefined) {
    this.#host = host;
    this.#stylesheet = stylesheet;
  }

  get isBusy(): boolean {
    return this.#setup !== undefined || Boolean(this.#painted?.isBusy);
  }

  update(link: TemplatedLink): void {
    const stylesheet = this.#stylesheet();
    if (link !== this.#link || stylesheet?.outerHTML !== this.#styleVersion) {
      this.#link = link;
      this.#styleVersion = stylesheet?.outerHTML;
      void this.#restart(link, stylesheet);
    }
    this.#painted?.update(link);
  }

  async #restart(link: TemplatedLink, stylesheet: Element | undefined): Promise<void> {
    const setup = (this.#setup = {});
    const drawing = await this.#prepare(link, stylesheet).catch((error: unknown) => {
      if (setup === this.#setup)
        warn(this.#host.element, `its vector tiles are not drawn: ${messageOf(error)}`);
    });
    if (setup !== this.#setup) return;
    this.dispose();
    if (drawing && 'layers' in drawing) this.#native = drawing;
    else this.#painted = drawing ?? undefined;
    this.#host.changed();
  }

  async #prepare(
    link: TemplatedLink,
    stylesheet: Element | undefined,
  ): Promise<NativeStyle | Source> {
    const { view, network, element } = this.#host;
    if (view.projection !== OSMTILE)
      throw new Error(`the map is in ${view.projection.name}, and vector tiles need OSMTILE`);
    const isArchive = !link.template!.variables.some(([, { type }]) => type === 'location');
    const archive = isArchive
      ? await openArchive(network, tileUrl(link, OSMTILE, { zoom: 0, column: 0, row: 0 })!)
      : undefined;
    const loadTile = archive
      ? archiveLoader(archive)
      : urlLoader(network, (zoom, column, row) => tileUrl(link, OSMTILE, { zoom, column, row })!);
    const header = await archive?.getHeader();
    if (header && !isVectorArchive(header)) return new ArchiveImageTiles(this.#host, loadTile);
    if (!stylesheet)
      throw new Error(
        'there is no style for them; expected <map-link rel="stylesheet" type="application/pmtiles+stylesheet"> or <map-style type="application/json">',
      );
    const style = isJsonStyle(stylesheet)
      ? undefined
      : await styleFromModule(stylesheet, link.template!);
    const maxzoom = Math.min(
      link.maxDataZoom ?? DEFAULT_MAX_DATA_ZOOM,
      header?.maxZoom ?? Infinity,
    );
    if (style && 'rules' in style) {
      const [{ PaintedTiles }] = await Promise.all([
        import('./painted-tiles.js'),
        style.sheet?.load(),
      ]);
      return new PaintedTiles(this.#host, style, loadTile, maxzoom);
    }
    const layers = style
      ? (await import('./themes.js')).themeLayers(
          style.theme?.theme,
          'data',
          languageOf(element).slice(0, 2) || 'en',
        )
      : jsonStyleLayers(stylesheet);
    return { sources: { data: { type: 'vector', maxzoom, loadTile } }, layers };
  }

  scene(): SceneItem[] {
    if (!this.#native) return this.#painted?.scene() ?? [];
    return [
      {
        kind: 'native',
        key: this,
        style: this.#native,
        onError: (message) => warn(this.#host.element, message),
      },
    ];
  }

  dispose(): void {
    this.#painted?.dispose();
    this.#setup = this.#native = this.#painted = undefined;
  }
}
