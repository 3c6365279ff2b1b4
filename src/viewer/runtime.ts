import { OSMTILE } from '../crs/built-in.js';
import type { MapContext } from '../layers/context.js';
import { LayerList } from '../layers/layer-list.js';
import { stringsFor, type Strings } from '../locale/strings.js';
import { Stage, preloadEngine, type StageHost } from '../render/stage.js';
import { featuresIn, withoutInvisible } from '../scene/scene.js';
import { Network, type RequestTransform } from '../sources/network/network.js';
import { Cascade } from '../style/cascade.js';
import { fire } from '../support/emitter.js';
import { Coalescer, SLICE_MS, nextTask } from '../support/scheduling.js';
import type { ShownFeatures, UiContext } from '../ui/context.js';
import type { Interface } from '../ui/interface.js';
import { History } from '../view/history.js';
import { Motion } from '../view/motion.js';
import { View } from '../view/view.js';
import { LayerEvents, relayViewEvents } from './events.js';
import { FirstView } from './first-view.js';
import { InterfaceLoader } from './interface-loader.js';
import { evaluateMedia } from './media.js';
import { Permalink } from './permalink.js';
import { baseSheets, buildShell } from './shell.js';
import { afterPageScripts, isOnScreen, watchPage } from './page-watcher.js';
import { ViewAttributes } from './view-attributes.js';

/** What a running map needs from its element, which outlives it. */
export interface RuntimeOwner {
  readonly host: HTMLElement & { transformRequest?: RequestTransform | null };
  readonly root: ShadowRoot;
  readonly sizeSheet: CSSStyleSheet;
  /** The size to assume while the element has no box. */
  fallbackSize: () => [number, number];
  viewSource: () => void;
  /** Hears that an update has finished, or that drawing has. */
  progressed: () => void;
}

/** A viewer for as long as it is in a page. It owns the view and runs the loop: markup, layers, scene, stage, interface. */
export class Runtime implements MapContext, StageHost, UiContext {
  readonly host: HTMLElement;
  readonly root: ShadowRoot;
  readonly frame: HTMLElement;
  readonly viewport: HTMLElement;
  readonly overlay: SVGSVGElement;
  readonly view = new View(OSMTILE);
  readonly motion = new Motion(this.view);
  readonly history = new History(this.view);
  readonly attributes: ViewAttributes;
  readonly network: Network;
  readonly cascade: Cascade;
  readonly layers: LayerList;
  readonly stage: Stage;
  readonly signal: AbortSignal;
  strings: Strings;
  features: ShownFeatures[] = [];
  isDisplayed = false;
  #owner: RuntimeOwner;
  #lifetime = new AbortController();
  #watching?: AbortController;
  #updates = new Coalescer(
    () => this.#isWaitingForScripts || this.#update(performance.now() + SLICE_MS),
  );
  #isSliceQueued = false;
  #layerEvents: LayerEvents;
  #isIntersecting?: boolean;
  #isUpdating = false;
  #needsMeasuring = true;
  #firstView = new FirstView(this.view, this.history);
  #permalink: Permalink;
  #interface: InterfaceLoader;
  #isWaitingForScripts = false;
  #hasToldFault = false;
  #engine: unknown = null;

  constructor(owner: RuntimeOwner) {
    const { host, root } = owner;
    const { enclosure, frame, viewport, overlay } = buildShell();
    const { signal } = this.#lifetime;
    this.#owner = owner;
    this.host = host;
    this.root = root;
    this.frame = frame;
    this.viewport = viewport;
    this.overlay = overlay;
    this.signal = signal;
    this.strings = stringsFor(host);
    this.attributes = new ViewAttributes(host, this.view);
    this.network = new Network(() => host.transformRequest);
    this.cascade = new Cascade(
      root,
      frame,
      [...baseSheets(), owner.sizeSheet],
      this.network,
      this.changed,
    );
    this.layers = new LayerList(host, this);
    this.stage = new Stage(this.view, this, signal);
    this.#permalink = new Permalink(host, signal);
    this.#layerEvents = new LayerEvents(host);
    this.#interface = new InterfaceLoader(this, {
      isPreparing: () => this.stage.isPreparing,
      isLoading: () => this.isLoading,
      sceneChanged: this.changed,
      viewSource: () => owner.viewSource(),
    });
    viewport.prepend(this.stage.element);
    root.append(enclosure);

    this.view.on('move', this.changed, signal);
    this.view.on('moveend', this.changed, signal);
    signal.addEventListener('abort', () => enclosure.remove());
    this.#isWaitingForScripts = afterPageScripts(() => {
      this.#isWaitingForScripts = false;
      this.changed();
    });
    this.reconnect();
    // The download can go on while the browser upgrades the features.
    if (host.querySelector('map-feature') && isOnScreen(host)) preloadEngine();
  }

  /** Starts watching the element's surroundings, which are new each time it is moved. */
  reconnect(): void {
    this.#watching?.abort();
    this.#watching = new AbortController();
    watchPage(
      this.host,
      this.frame,
      {
        resized: () => this.remeasure(),
        nearnessChanged: (isNear) => {
          this.#isIntersecting = isNear;
          this.changed();
        },
        changed: this.changed,
        restyled: this.cascade.invalidate,
        projectionDefined: () => this.layers.reconfigure(),
      },
      this.#watching.signal,
    );
    this.cascade.invalidate();
    this.remeasure();
  }

  get element(): Element {
    return this.host;
  }

  /** Missing until some viewer on the page has come near the screen. */
  get interface(): Interface | undefined {
    return this.#interface.current;
  }

  get isStarting(): boolean {
    return this.#interface.isAwaited;
  }

  get isEager(): boolean {
    return this.host.getAttribute('loading')?.toLowerCase() === 'eager';
  }

  get isNear(): boolean {
    return this.isDisplayed && (this.isEager || Boolean(this.#isIntersecting));
  }

  get isLoading(): boolean {
    return this.layers.isBusy || this.cascade.isBusy;
  }

  get isReading(): boolean {
    return this.layers.isReading;
  }

  /** Whether all that the view needs has been loaded and, if the viewer is near the screen, drawn. */
  get isSettled(): boolean {
    const isWorking =
      this.isStarting ||
      this.#isOwedUpdate ||
      this.#isUpdating ||
      this.view.isMoving ||
      this.view.isAnimating ||
      this.isLoading ||
      this.stage.isBusy;
    return this.attributes.hasStarted && this.#isIntersecting !== undefined && !isWorking;
  }

  get #isOwedUpdate(): boolean {
    return this.#updates.pending || this.#isWaitingForScripts;
  }

  changed = (): void => this.#updates.request();

  matchMedia(query: string): boolean {
    return evaluateMedia(query, this.view);
  }

  remeasure(): void {
    this.#needsMeasuring = true;
    this.changed();
  }

  /** Takes in the element's size and attributes, but requests nothing yet: a script is about to move the view. */
  prepare(): void {
    if (this.#isUpdating) return;
    const { frame, view } = this;
    if (
      frame.clientWidth &&
      (frame.clientWidth !== view.widthPx || frame.clientHeight !== view.heightPx)
    )
      this.remeasure();
    this.layers.noticeEdits();
    if (!this.#isOwedUpdate) return;
    this.#isUpdating = true;
    try {
      this.#takeInMarkup();
    } finally {
      this.#isUpdating = false;
    }
  }

  flush(): void {
    this.layers.noticeEdits();
    if (this.#isOwedUpdate || this.layers.isReading) this.#update(Infinity);
  }

  render(): void {
    this.interface?.render();
  }

  announce(text: string): void {
    this.interface?.messages.announce(text);
  }

  notify(text: string): void {
    this.withInterface(({ messages }) => messages.notify(text));
  }

  withInterface(action: (ui: Interface) => void): void {
    this.#interface.use(action);
  }

  stageChanged(): void {
    if (this.signal.aborted) return;
    const { fault, engine, hasEngineItems } = this.stage;
    if (fault && hasEngineItems && !this.#hasToldFault) {
      this.#hasToldFault = true;
      this.notify(fault === 'webgl' ? this.strings.mapNoWebGL : this.strings.mapNoEngine);
    }
    this.render();
    if (engine !== this.#engine)
      fire(this.host, 'enginechange', { engine: (this.#engine = engine) });
    this.#owner.progressed();
  }

  dispose(): void {
    this.view.stop();
    this.#lifetime.abort();
    this.#watching?.abort();
    this.layers.dispose();
    this.cascade.dispose();
  }

  #measure(): void {
    if (!this.#needsMeasuring) return;
    this.#needsMeasuring = false;
    const { clientWidth, clientHeight } = this.frame;
    this.isDisplayed = clientWidth > 0 && clientHeight > 0;
    // The observer's first answer is a frame away, and a map in plain view should not wait for it.
    if (this.#isIntersecting === undefined && this.isDisplayed && isOnScreen(this.host))
      this.#isIntersecting = true;
    // A hidden map keeps the size it had, so that `extent` and `zoomTo()` still make sense.
    if (this.isDisplayed) this.view.resize(clientWidth, clientHeight);
    else if (!this.view.widthPx) this.view.resize(...this.#owner.fallbackSize());
  }

  /** Says whether there is a map to draw: there is none until its projection is defined. */
  #takeInMarkup(): boolean {
    const { attributes, layers, view, host } = this;
    const isFirst = !attributes.hasStarted;
    if (isFirst) {
      this.#permalink.restore();
      this.#firstView.readWishes(host);
    }
    attributes.holding(() => this.#measure());
    if (attributes.applyProjection() && !isFirst) this.#projectionChanged();
    if (!attributes.hasStarted) return false;
    if (isFirst) {
      this.history.reset();
      relayViewEvents(host, view, this.signal);
    }
    // Until the page is parsed, there is no telling whether a layer is complete or the only one.
    if (document.readyState === 'loading') return false;
    const wanted = layers.scan();
    if (wanted) {
      host.setAttribute('projection', wanted.name);
      if (attributes.applyProjection()) this.#projectionChanged();
      layers.scan();
    }
    attributes.holding(() => view.setZoomLimits(...layers.zoomLimits()));
    attributes.applyPlace();
    return true;
  }

  #projectionChanged(): void {
    this.layers.rebuild();
    this.history.reset();
    this.#firstView.isPending = true;
    this.#layerEvents.projectionChanged();
  }

  #update(deadline: number): void {
    if (this.#isUpdating || this.signal.aborted || !this.host.isConnected) return;
    this.#isUpdating = true;
    let announcements: (() => void)[] | undefined;
    try {
      this.strings = stringsFor(this.host);
      this.viewport.classList.toggle('mapml-static', this.host.hasAttribute('static'));
      this.viewport.ariaLabel = this.strings.mapLabel;
      const hasMap = this.#takeInMarkup();
      this.#interface.prepare(this.isNear);
      if (hasMap) announcements = this.#draw(deadline);
      this.interface?.update();
    } finally {
      this.#isUpdating = false;
    }
    if (this.layers.isReading) void this.#readOn();
    if (announcements) {
      for (const announce of announcements) announce();
      this.#layerEvents.check(this.layers, this.isStarting);
    }
    this.stageChanged();
  }

  async #readOn(): Promise<void> {
    if (this.#isSliceQueued) return;
    this.#isSliceQueued = true;
    await nextTask();
    this.#isSliceQueued = false;
    this.#update(performance.now() + SLICE_MS);
  }

  #draw(deadline: number): (() => void)[] {
    const { layers, view } = this;
    const announcements = layers.update(deadline);
    this.#firstView.update(layers, this.isDisplayed);
    if (!this.#firstView.isPending && !view.isMoving) this.#permalink.save();
    const scene = layers.scene();
    this.features = featuresIn(scene);
    this.stage.show(withoutInvisible(scene));
    return announcements;
  }
}
