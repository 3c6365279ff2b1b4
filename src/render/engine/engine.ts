/** The bridge to MapLibre. This folder is loaded on demand, and nothing outside it imports the library. */
import { Map as MapLibreMap, type CustomLayerInterface, type ErrorEvent } from 'maplibre-gl';
import type { Feature } from 'geojson';
import { centerOf, type Point } from '../../geometry/box.js';
import { engineResolution, engineZoom, fromEngine, planeOf, toEngine } from '../../crs/plane.js';
import type { EngineItem } from '../../scene/scene.js';
import { remember } from '../../support/lists.js';
import { OnDemand } from '../../support/on-demand.js';
import { nextTask } from '../../support/scheduling.js';
import { MAX_PITCH, type View } from '../../view/view.js';
import type { Surface } from '../dom/surface.js';
import { uniqueId, type Drawing, type DrawingContext } from './drawing.js';
import { FeatureDrawing } from './features/feature-drawing.js';
import { keepTileWorker } from './features/tile-cutting.js';
import { FramePacer, LARGE_SCENE } from './pacing/frame-pacer.js';
import { LayerStack, type LayerSpec } from './layer-stack.js';
import { MarkerLayer } from './markers/marker-layer.js';
import { NativeDrawing } from './native/native-drawing.js';
import { StyleResources } from './native/style-resources.js';
import { WarpDrawing } from './raster/warp-drawing.js';
import { routeRequests, type EngineNetwork } from './requests.js';

/** How long old copies may stand in for an engine that keeps being given new work. */
const REVEAL_AFTER_MS = 2000;

export interface EngineHooks {
  network: EngineNetwork;
  /** Whether more features are about to join the scene. */
  isReading: () => boolean;
  onIdle: () => void;
  onLost: () => void;
  /** Hears that the worker could not be started. */
  onBroken: (error: Error) => void;
}

/** What an item adds to a frame, in shapes. Markers count for little, since those that are hidden are left out. */
function sizeOf(item: EngineItem): number {
  if (item.kind !== 'features') return 0;
  const areStamped = item.batch.looks.every(
    (look) => look.kind === 'marker' && !item.palette.paintOf(look).label,
  );
  return item.batch.partCount / (areStamped ? 8 : 1);
}

/** A map that asks its pacer before it schedules a frame. `redraw()` still draws at once. */
class PacedMap extends MapLibreMap {
  pacer?: FramePacer;

  override triggerRepaint(): void {
    if (this.pacer?.allowsFrame() ?? true) super.triggerRepaint();
  }

  override redraw(): this {
    if (this.pacer) this.pacer.isForced = true;
    return super.redraw();
  }
}

/** One MapLibre map that follows a view and draws onto a list of surfaces. */
export class Engine {
  readonly map: MapLibreMap;
  isIdle = false;
  /** False until the first complete picture, while the surfaces' old copies stand in for it. */
  isShowing = false;
  #view: View;
  #context: DrawingContext;
  #resources: StyleResources;
  #stack!: LayerStack;
  #drawings = new Map<object, Drawing>();
  #surfaces: Surface[] = [];
  #cuts = new WeakMap<Surface, CustomLayerInterface>();
  #sceneSize = 0;
  /** Set while `#drawings` is only partly filled. */
  #isTakingScene = false;
  #isFollowing = false;
  /** Set while an application moves the engine's camera itself. */
  #isLeading = false;
  #size = '';

  /** Resolves when the engine can take a scene. It runs until `signal` aborts. */
  static async start(
    view: View,
    surfaces: () => Surface[],
    signal: AbortSignal,
    hooks: EngineHooks,
  ): Promise<Engine> {
    signal.throwIfAborted();
    const engine = new Engine(view, surfaces().at(-1)!, signal, hooks);
    await engine.map.once('style.load');
    // Taking a large scene is work enough for a task of its own.
    await nextTask();
    signal.throwIfAborted();
    engine.#hideBehind(surfaces());
    engine.#stack = new LayerStack(engine.map);
    return engine;
  }

  private constructor(
    view: View,
    top: Surface,
    signal: AbortSignal,
    { network, isReading, onIdle, onLost, onBroken }: EngineHooks,
  ) {
    this.#view = view;
    const container = Object.assign(document.createElement('div'), { className: 'mapml-engine' });
    signal.addEventListener('abort', () => container.remove());
    // In place and at its size from the start, since resizing a WebGL canvas waits for the GPU.
    container.style.visibility = 'hidden';
    top.element.append(container);
    this.#fit(container);
    const map = (this.map = new PacedMap({
      container,
      style: { version: 8, sources: {}, layers: [], transition: { duration: 0 } },
      interactive: false,
      attributionControl: false,
      trackResize: false,
      renderWorldCopies: false,
      fadeDuration: 0,
      minZoom: -2,
      maxZoom: 25,
      maxPitch: MAX_PITCH,
      maxCanvasSize: [8192, 8192],
      // The camera says how high its centre is.
      centerClampedToGround: false,
      transformConstrain: (center, zoom) => ({ center, zoom }),
      transformRequest: routeRequests(network, signal),
    }));
    for (const name of ['role', 'tabindex', 'aria-label']) map.getCanvas().removeAttribute(name);
    const resources = (this.#resources = new StyleResources(map, network, signal));
    const models = new OnDemand(
      async () => (await import('./solids/model-layer.js')).ModelLayer,
      (error) => {
        if (error) console.error(error);
        if (!signal.aborted) this.show(this.#surfaces);
      },
    );
    this.#context = { map, view, plane: planeOf(view.projection), resources, models };

    const isLoading = (): boolean =>
      this.#isTakingScene ||
      isReading() ||
      [...this.#drawings.values()].some((drawing) => drawing.isLoading?.());
    const pacer = (map.pacer = new FramePacer(
      map,
      { size: () => this.#sceneSize, isLoading },
      signal,
    ));
    map.on('idle', () => {
      if (this.isIdle || !this.#stack || !pacer.hasPainted || models.isLoading) return;
      this.isIdle = true;
      this.#reveal();
      // What waits for a large scene should not add to its last frame.
      if (this.#sceneSize > LARGE_SCENE) void nextTask().then(() => signal.aborted || onIdle());
      else onIdle();
    });
    const started = performance.now();
    map.on(
      'sourcedata',
      ({ tile }) =>
        Boolean(tile) &&
        this.#sceneSize <= LARGE_SCENE &&
        performance.now() - started > REVEAL_AFTER_MS &&
        this.#reveal(),
    );
    map.on('error', (event) => this.#report(event, onBroken));
    map.on('move', () => this.#lead(false));
    map.on('moveend', () => this.#lead(true));
    // Capturing comes before MapLibre's own listener, which would try to carry on without our custom layers.
    container.addEventListener('webglcontextlost', (event) => (event.stopPropagation(), onLost()), {
      capture: true,
      signal,
    });
    signal.addEventListener('abort', () => {
      for (const drawing of this.#drawings.values()) drawing.release?.();
      map.remove();
    });
    keepTileWorker(signal);
  }

  show(surfaces: Surface[]): void {
    const { map, view } = this.#context;
    const top = surfaces.at(-1)!;
    this.#surfaces = surfaces;
    if (map.getContainer().parentElement !== top.element) top.element.append(map.getContainer());
    if (this.isShowing) top.dropCopy();

    const plane = planeOf(view.projection);
    const before = this.#drawings;
    const reusable = plane === this.#context.plane ? before : undefined;
    this.#context = reusable ? this.#context : { ...this.#context, plane };
    this.#drawings = new Map();
    this.#isTakingScene = true;
    const all = surfaces.flatMap(({ items }) => items);
    this.#sceneSize = all.reduce((sum, item) => sum + sizeOf(item), 0);
    this.#resources.update(all.flatMap((item) => (item.kind === 'native' ? [item.style] : [])));
    const layers = surfaces.flatMap((surface) => {
      const own = surface.items.flatMap((item) =>
        remember(
          this.#drawings,
          item.key,
          () => reusable?.get(item.key) ?? this.#makeDrawing(item),
        ).update(item),
      );
      MarkerLayer.chain(own);
      return surface === top ? own : [...own, this.#cutFor(surface)];
    });
    this.#isTakingScene = false;
    this.#stack.set(layers);
    for (const [key, drawing] of before) if (this.#drawings.get(key) !== drawing) drawing.dispose();
    for (const drawing of this.#drawings.values()) drawing.tidy?.();

    this.#aim();
    map.triggerRepaint();
  }

  featuresAt(key: object, pixel: Point): Feature[] {
    const drawing = this.#drawings.get(key);
    return drawing instanceof NativeDrawing ? drawing.featuresAt(pixel) : [];
  }

  #makeDrawing(item: EngineItem): Drawing {
    const kinds = { features: FeatureDrawing, native: NativeDrawing, warped: WarpDrawing };
    if (item.kind === 'plugin') return new item.drawing(this.#context as never) as Drawing;
    // An item keeps its kind for as long as it keeps its key.
    return new kinds[item.kind](this.#context) as Drawing;
  }

  /** A layer that moves all that has been drawn so far to a surface, so that one context serves any number of them. */
  #cutFor(surface: Surface): LayerSpec {
    return remember(this.#cuts, surface, (): CustomLayerInterface => ({
      id: uniqueId(),
      type: 'custom',
      render: (gl) => {
        if (this.isShowing) surface.copyFrom(this.map.getCanvas(), this.#view.camera);
        gl.clearColor(0, 0, 0, 0);
        gl.clear(gl.COLOR_BUFFER_BIT);
      },
    }));
  }

  /** Draws the view now, in the same frame as the panes. */
  follow(): void {
    if (this.#isLeading) return;
    this.#aim();
    this.map.redraw();
  }

  #aim(): void {
    const { map, view, plane } = this.#context;
    this.isIdle = false;
    if (this.#isLeading) return;
    this.#isFollowing = true;
    if (this.#fit(map.getContainer())) map.resize();
    const { flatBox, resolution, bearing, pitch, fov, repeats, center } = view.camera;
    if (Math.abs(fov - map.getVerticalFieldOfView()) > 1e-9) map.setVerticalFieldOfView(fov);
    if (repeats !== map.getRenderWorldCopies()) map.setRenderWorldCopies(repeats);
    map.jumpTo({
      center: toEngine(plane, ...centerOf(flatBox)),
      zoom: engineZoom(plane, resolution),
      bearing,
      pitch,
      elevation: view.camera.heightAt(...center),
    });
    this.#isFollowing = false;
  }

  /** Gives the container the view's size, and says whether that is news to the engine. */
  #fit(container: HTMLElement): boolean {
    const { widthPx, heightPx } = this.#view;
    const size = `${widthPx} ${heightPx} ${devicePixelRatio}`;
    if (this.#size === size) return false;
    Object.assign(container.style, { width: `${widthPx}px`, height: `${heightPx}px` });
    if (container.clientWidth) this.#size = size;
    return true;
  }

  #lead(isDone: boolean): void {
    if (this.#isFollowing || !this.#stack) return;
    const { map, view, plane } = this.#context;
    const center = fromEngine(plane, map.getCenter().toArray());
    const resolution = engineResolution(plane, map.getZoom());
    this.#isLeading = !isDone;
    view.turn(map.getBearing(), map.getPitch());
    if (isDone) view.jumpTo(center, view.projection.zoomAt(resolution), undefined, true);
    else view.glide(center, resolution);
  }

  #hideBehind(surfaces: Surface[]): void {
    this.isShowing = !surfaces.some(({ hasCopy }) => hasCopy);
    this.map.getContainer().style.visibility = this.isShowing ? '' : 'hidden';
  }

  #reveal(): void {
    if (this.isShowing) return;
    this.isShowing = true;
    this.map.getContainer().style.visibility = '';
    this.#surfaces.at(-1)!.dropCopy();
    if (this.#surfaces.length > 1) this.map.triggerRepaint();
  }

  /** Leaves the present picture on the surfaces, ready for the engine to go. */
  copyPicture(): void {
    this.map.redraw();
    this.#surfaces.at(-1)!.copyFrom(this.map.getCanvas(), this.#view.camera);
  }

  #report(event: ErrorEvent, onBroken: (error: Error) => void): void {
    if (/^Worker failed|worker script/i.test(event.error.message))
      return onBroken(new Error(event.error.message));
    const claimed = [...this.#drawings.values()].some(
      (drawing) => drawing instanceof NativeDrawing && drawing.claim(event),
    );
    if (!claimed) console.error(event.error);
  }
}
