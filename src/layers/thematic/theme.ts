/** Takes a layer's features through its joins, filters, cells and encodings. Loaded on demand. */
import type { Batch, FeatureSource, Row, RowFilter } from '../../data/row.js';
import { SUMMARIES } from '../../data/themes/cells.js';
import { asNumber, findName } from '../../data/themes/values.js';
import { markupElement } from '../../markup/element.js';
import { joinedRows } from '../../markup/features/feature-text.js';
import { featureItems, type Features, type Palette, type SceneItem } from '../../scene/scene.js';
import { remember, sameItems } from '../../support/lists.js';
import { warn } from '../../support/warnings.js';
import { advance, each, type Work } from '../../support/work.js';
import type { Sampler } from '../../sources/raster/raster.js';
import type { LayerContext } from '../context.js';
import { DerivedRun, flowParts, gatherCells, isPoint, readingOf, symbolParts } from './derived.js';
import { Encoding, isChart } from './encoding.js';
import { applyFilters, readFilter, type Filter } from './filters.js';
import { heatPicture } from './heat.js';
import { Join } from './joins.js';
import { FeatureRecord, namesIn } from './records.js';
import { themedPalette } from './themed-palette.js';

const attributesOf = (element: Element): string =>
  JSON.stringify([...element.attributes].map(({ name, value }) => [name, value]));

const recordsOf = (batches: Batch[]): FeatureRecord[] =>
  batches
    .flatMap(({ rows }) => rows)
    .filter(({ parts }) => parts.length)
    .map((row) => new FeatureRecord(row));

export class Theme {
  /** Those of the layer's own features. */
  records: FeatureRecord[] = [];
  /** The properties that they have, joined ones included. */
  names: string[] = [];
  encodings: Encoding[] = [];
  filters: Filter[] = [];
  palette: Palette;
  /** Goes up whenever what is shown, or how, may have changed. */
  revision = 0;
  /** Changes only when the rows that features are joined to do. */
  joinVersion = '';
  /** Replaced whenever an answer may change. */
  isKept: RowFilter = () => true;
  /** Whether some feature that is shown has no row for the present step. */
  hasGaps = false;
  #layer: LayerContext;
  joins = new Map<Element, Join>();
  #bySource = new Map<FeatureSource, FeatureRecord>();
  /** What each step of `update` last worked from. */
  #inputs = new Map<unknown, unknown[]>();

  /** The same, less the points that something else stands for. */
  #ownFilter: RowFilter = () => true;
  #cells?: DerivedRun;
  #symbols = new DerivedRun();
  #flows = new WeakMap<Batch, DerivedRun>();
  #heat: SceneItem[] = [];
  #joinLoads = 0;
  /** The update that is part-way through. */
  #work?: Work;
  #symbolWork?: Work;
  #countEncoding = markupElement('map-encode', { by: 'count', classes: '5' });

  constructor(layer: LayerContext) {
    this.#layer = layer;
    this.palette = layer.palette;
  }

  get isBusy(): boolean {
    return [...this.joins.values()].some(({ rows }) => !rows);
  }

  recordOf = (source: FeatureSource): FeatureRecord | undefined => this.#bySource.get(source);

  isShown(record: FeatureRecord): boolean {
    return (
      !record.isFilteredOut &&
      this.encodings.every((one) => !one.hidden.size || !one.hidden.has(one.indexOf(record)))
    );
  }

  /** Hides or shows one class of an encoding. */
  toggle({ hidden }: Encoding, index: number): void {
    if (!hidden.delete(index)) hidden.add(index);
    this.#layer.map.changed('data');
  }

  #hasChanged(step: unknown, inputs: unknown[]): boolean {
    const isSame = sameItems(inputs, this.#inputs.get(step) ?? [this]);
    this.#inputs.set(step, inputs);
    return !isSame;
  }

  /** Starts loading the joins' tables. */
  prepare(children: Element[]): void {
    const elements = children.filter(({ localName }) => localName === 'map-join');
    for (const [element, join] of this.joins) if (!elements.includes(element)) join.dispose();
    this.joins = new Map(
      elements.map((element) => [element, this.joins.get(element) ?? new Join(element)]),
    );
    for (const join of this.joins.values()) join.update(this.#layer.map);
  }

  /**
   * Redoes each step whose inputs have changed. The first update stops at `deadline`, and goes on at the
   * next call. Later ones are done at once, so that no picture mixes old and new.
   * @param isComplete Whether the batches hold all the layer's features, and not only those in view.
   * @param sample Given for a raster, some of whose pixels then stand for features.
   */
  update(
    deadline: number,
    children: Element[],
    batches: Batch[],
    isComplete: boolean,
    sample?: Sampler,
  ): void {
    const until = (): number => (this.revision ? Infinity : deadline);
    if (this.#work && !advance(this.#work, until())) return;
    const work = this.#steps(children, batches, isComplete, sample);
    this.#work = undefined;
    if (!advance(work, until())) this.#work = work;
  }

  *#steps(children: Element[], batches: Batch[], isComplete: boolean, sample?: Sampler): Work {
    const named = (name: string): Element[] =>
      children.filter(({ localName }) => localName === name);
    const joins = [...this.joins.values()];
    const filters = named('map-filter');
    const tables = [...joins.map(({ rows }) => rows), ...[...this.joins.keys()].map(attributesOf)];
    if (this.#hasChanged('tables', tables)) this.#joinLoads++;
    if (
      this.#hasChanged('records', [
        this.#joinLoads,
        ...batches.flatMap((batch) => [batch, batch.revision]),
      ])
    )
      yield* this.#readRecords(batches, joins, isComplete);
    const asking = children.filter(
      (child) => child.hasAttribute('by') || child.localName === 'map-encode',
    );
    if (
      sample &&
      this.#hasChanged('pixels', [
        sample,
        this.#joinLoads,
        ...asking.map((child) => child.getAttribute('by')),
      ])
    ) {
      const pixels = sample(asking);
      this.records = pixels.map(
        (properties) => new FeatureRecord({ source: { properties }, parts: [] } as unknown as Row),
      );
      this.names = namesIn(pixels);
    }
    const { records, names } = this;
    if (
      this.#hasChanged('shapes', [
        records,
        ...filters,
        ...filters.map((filter) => filter.getAttribute('by')),
      ])
    ) {
      const columns = joins.map((join) => join.columns);
      const read: Filter[] = [];
      for (const filter of filters)
        read.push(...(yield* readFilter(filter, records, names, columns, sample !== undefined)));
      this.filters = read;
    }
    const settings = filters.map(attributesOf).join();
    if (this.#hasChanged('filters', [this.filters, settings]))
      yield* applyFilters(records, this.filters, joins.length);
    this.joinVersion = joins.length ? `${this.#joinLoads} ${settings}` : '';
    yield* this.#encode(named('map-encode'), settings);

    const hidden = this.encodings.map((encoding) => [...encoding.hidden].join());
    if (!this.#hasChanged('shown', [this.encodings, this.filters, settings, ...hidden])) return;
    this.revision++;
    this.hasGaps = records.some(
      (record) =>
        !record.isFilteredOut &&
        record.joined.includes(undefined) &&
        this.encodings.some((one) => one.indexOf(record) < 0),
    );
    const isLive = this.#isLive;
    this.isKept = ({ source }) => {
      const record = isLive && this.#bySource.get(source);
      return !record || this.isShown(record);
    };
  }

  *#readRecords(batches: Batch[], joins: Join[], isComplete: boolean): Work {
    const records: FeatureRecord[] = [];
    const bySource = new Map<FeatureSource, FeatureRecord>();
    for (const { rows } of batches)
      yield* each(rows, (row) => {
        if (row.parts.length)
          bySource.set(row.source, records[records.push(new FeatureRecord(row)) - 1]);
      });
    const own = namesIn(records.map((record) => record.own));
    for (const join of joins) {
      const matches = yield* join.match(records, own, isComplete);
      yield* each(matches, (rows, index) => records[index].matches.push(rows));
    }
    yield* each(records, ({ source, joined }) => {
      if (joins.length || joinedRows.has(source)) joinedRows.set(source, joined);
    });
    [this.records, this.#bySource] = [records, bySource];
    this.names = records.length
      ? [...new Set([...own, ...joins.flatMap(({ columns }) => columns)])]
      : [];
  }

  *#encode(written: Element[], filterSettings: string): Work {
    const { element, map, palette } = this.#layer;
    const { projection, zoom } = map.view;
    const aggregate = element.getAttribute('aggregate');
    const elements = written.length || aggregate === null ? written : [this.#countEncoding];
    const level = aggregate === null ? undefined : zoom;
    const isNew = this.#hasChanged('encodings', [
      this.records,
      aggregate,
      level,
      ...elements,
      ...elements.map(attributesOf),
    ]);
    const gather = aggregate === null ? undefined : this.#gatherer(aggregate, elements);
    if (isNew) {
      const before = this.encodings;
      let { records, names } = this;
      if (gather) {
        // The classes are those of every step of a slider at once.
        const all = new DerivedRun();
        all.set(gather(records, true));
        [records, names] = [recordsOf(all.batches), names.length ? [...names, 'count'] : []];
      }
      const read = [];
      for (const one of elements) read.push(yield* Encoding.read(one, records, names, projection));
      this.encodings = read.filter((encoding) => encoding !== undefined);
      for (const encoding of this.encodings) {
        const earlier = before.find(
          (one) => one.element === encoding.element && one.names.join() === encoding.names.join(),
        );
        if (earlier?.scale.count === encoding.scale.count)
          for (const index of earlier.hidden) encoding.hidden.add(index);
      }
      this.palette = themedPalette(palette, this.encodings, this.recordOf);
    }
    if (!this.#hasChanged('cells', [this.encodings, filterSettings])) return;
    for (const { rows } of this.#cells?.batches ?? [])
      for (const { source } of rows) this.#bySource.delete(source);
    this.#cells = gather && (this.#cells ?? new DerivedRun());
    this.#cells?.set(
      gather!(
        this.records.filter(({ isFilteredOut }) => !isFilteredOut),
        false,
      ),
    );
    for (const record of recordsOf(this.#cells?.batches ?? []))
      this.#bySource.set(record.source, record);
  }

  #gatherer(
    aggregate: string,
    encodes: Element[],
  ): (records: FeatureRecord[], byStep: boolean) => ReturnType<typeof gatherCells> {
    const { element, map } = this.#layer;
    const [whole, shape = 'hex', sizePx = '24'] =
      /^\s*(hex|square)?\s*([1-9][\d.]*)?(?:px)?\s*$/i.exec(aggregate) ?? [];
    if (whole === undefined)
      warn(
        element,
        `aggregate="${aggregate}" is taken as "hex 24"; expected hex or square, and a size in pixels`,
      );
    const summaries = new Map<string, string>();
    for (const encode of encodes) {
      const summary = encode.getAttribute('summary')?.trim().toLowerCase() || 'sum';
      if (!Object.hasOwn(SUMMARIES, summary))
        warn(
          encode,
          `summary="${summary}" is unknown; expected ${Object.keys(SUMMARIES).join(', ')}`,
        );
      const by = encode.getAttribute('by') ?? '';
      for (const wanted of [by, ...by.split(/[\s,]+/), encode.getAttribute('per') ?? '']) {
        const name = findName(this.names, wanted);
        if (name && (name !== 'count' || encode.hasAttribute('summary')))
          summaries.set(name, Object.hasOwn(SUMMARIES, summary) ? summary : 'sum');
      }
    }
    const size = Math.max(4, Number(sizePx)) * map.view.projection.resolution(map.view.zoom);
    const stepOf = (record: FeatureRecord): string =>
      this.filters
        .map(({ name, shape: own }) => (own.kind === 'steps' ? own.stepOf(record.get(name)) : ''))
        .join();
    return (records, byStep) =>
      gatherCells(
        records.filter(({ row }) => isPoint(row)),
        shape.toLowerCase() as 'hex',
        size,
        summaries,
        byStep ? stepOf : undefined,
      );
  }

  /** Whether points are left to cells, symbols or a heatmap. */
  get #replacesPoints(): boolean {
    return (
      this.#cells !== undefined ||
      this.encodings.some(({ channel }) => channel === 'heat') ||
      this.#hasSymbols
    );
  }

  /** Whether anything can hide a feature. */
  get #isLive(): boolean {
    return this.filters.length > 0 || this.encodings.some(({ hidden }) => hidden.size);
  }

  get #hasSymbols(): boolean {
    return this.encodings.some(({ channel }) => channel === 'size' || isChart(channel));
  }

  #itemsOf(batches: Batch[], owner: Element | undefined, filter: RowFilter): Features[] {
    const { palette, revision } = this;
    const isLive = this.#isLive;
    return featureItems(batches, palette, owner).map((item) => ({
      ...item,
      filter,
      theme: { revision, isLive },
    }));
  }

  /** The scene items for one of the layer's runs. */
  items(run: Batch[], owner: Element | undefined): Features[] {
    const { palette, map } = this.#layer;
    const isFlow = run.some(({ looks }) =>
      looks.some(
        (look) =>
          look.kind === 'line' && (palette.paintOf(look).curve ?? palette.paintOf(look).hasArrow),
      ),
    );
    const flows = isFlow ? remember(this.#flows, run[0], () => new DerivedRun()) : undefined;
    if (flows && this.#hasChanged(flows, [palette.revision, this.records]))
      flows.set(
        new Map(
          run
            .flatMap(({ rows }) => rows)
            .map((row) => [
              row.source,
              readingOf(row, flowParts(row, palette.paintOf, map.view.projection)),
            ]),
        ),
      );
    if (this.#hasChanged('own', [this.isKept])) {
      const [isKept, replacesPoints] = [this.isKept, this.#replacesPoints];
      this.#ownFilter = replacesPoints ? (row) => !isPoint(row) && isKept(row) : isKept;
    }
    return this.#itemsOf(flows?.batches ?? run, owner, this.#ownFilter);
  }

  #shown(): FeatureRecord[] {
    return (this.#cells ? recordsOf(this.#cells.batches) : this.records).filter((record) =>
      this.isShown(record),
    );
  }

  get isReading(): boolean {
    return this.#work !== undefined || this.#symbolWork !== undefined || this.#symbols.isReading;
  }

  /** Makes the symbols, largest first. The first ones come in slices, and later ones at once, so that no picture mixes old and new. */
  readSymbols(deadline: number): void {
    if (this.#work) return;
    if (this.#hasChanged('symbols', [this.revision])) {
      this.#symbolWork = this.#listSymbols();
      if (this.#symbols.batches.length) deadline = Infinity;
    }
    if (this.#symbolWork && !advance(this.#symbolWork, deadline)) return;
    this.#symbolWork = undefined;
    this.#symbols.read(deadline);
  }

  *#listSymbols(): Work {
    const size = this.encodings.find(({ channel }) => channel === 'size');
    const sized: { row: Row; value: number }[] = [];
    yield* each(this.#hasSymbols ? this.#shown() : [], (record) =>
      sized.push({ row: record.row, value: Math.abs(asNumber(size?.valueOf(record))) || 0 }),
    );
    sized.sort((a, b) => b.value - a.value);
    const rows = new Map<FeatureSource, Row>();
    yield* each(sized, ({ row }) => rows.set(row.source, row));
    this.#symbols.begin([...rows.keys()], (source) => {
      const row = rows.get(source)!;
      return readingOf(row, symbolParts(row));
    });
  }

  /** What is drawn above all the runs: a heatmap, cells and symbols. */
  overlay(owner: Element): SceneItem[] {
    const { view } = this.#layer.map;
    const heat = this.encodings.find(({ channel }) => channel === 'heat');
    if (!heat) this.#heat = [];
    else if (!view.isMoving && this.#hasChanged('heat', [view.camera, this.revision]))
      this.#heat = [
        { kind: 'pane', key: this, pictures: [heatPicture(heat, this.#shown(), view.camera)] },
      ];
    return [
      ...this.#heat,
      ...[this.#cells, this.#symbols].flatMap((run) =>
        this.#itemsOf(run?.batches ?? [], owner, this.isKept),
      ),
    ];
  }

  dispose(): void {
    for (const join of this.joins.values()) join.dispose();
    for (const { source } of this.records) joinedRows.delete(source);
  }
}
