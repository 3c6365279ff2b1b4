/** A layer's features as a table. It comes a page at a time, so that it is a real table to a screen reader at any size. */
import { html, nothing, type TemplateResult } from 'lit';
import { isRowKept } from '../../scene/shown.js';
import type { FeatureSource, Row } from '../../data/row.js';
import { asNumber, asText, isMissing, type Properties } from '../../data/themes/values.js';
import type { LayerModel } from '../../layers/layer-model.js';
import { namesIn } from '../../layers/thematic/records.js';
import { fillIn } from '../../locale/strings.js';
import { captionOf, propertiesOf } from '../../markup/features/feature-text.js';
import { sameItems } from '../../support/lists.js';
import { clamp } from '../../support/numbers.js';
import { showRow } from '../features/feature-api.js';
import type { UiContext } from '../context.js';
import { consume, focusOn } from '../dom.js';
import type { FeatureInteraction } from '../features/feature-interaction.js';
import { iconButton } from '../icons.js';
import { formatValue } from './formatting.js';

const PAGE_ROWS = 50;
const MAX_COLUMNS = 60;

interface Entry {
  row: Row;
  properties: Properties;
  words?: string;
}

const byText = new Intl.Collator(undefined, { numeric: true }).compare;

export class DataTable {
  readonly layer: LayerModel;
  #ui: UiContext;
  #features: FeatureInteraction;
  #close: () => void;
  #version: unknown[] = [];
  #all: Entry[] = [];
  #columns: string[] = [];
  #listed?: Entry[];
  #search = '';
  #order?: { column: string; sign: number };
  #page = 0;
  #current?: FeatureSource;

  constructor(layer: LayerModel, ui: UiContext, features: FeatureInteraction, close: () => void) {
    [this.layer, this.#ui, this.#features, this.#close] = [layer, ui, features, close];
  }

  #read(): void {
    const { batches = [], theme } = this.layer.body ?? {};
    const version = [theme?.revision, ...batches.flatMap((batch) => [batch, batch.revision])];
    if (sameItems(version, this.#version)) return;
    this.#version = version;
    const rows = batches
      .flatMap((batch) => batch.rows)
      .filter((row) => row.parts.length && isRowKept({ filter: theme?.isKept }, row));
    this.#all = rows.map((row) => ({ row, properties: propertiesOf(row.source) }));
    this.#columns = namesIn(this.#all.map(({ properties }) => properties)).slice(0, MAX_COLUMNS);
    this.#listed = undefined;
  }

  #list(): Entry[] {
    const search = this.#search.trim().toLowerCase();
    const wordsOf = (entry: Entry): string =>
      (entry.words ??= [captionOf(entry.row.source), ...Object.values(entry.properties).map(asText)]
        .join('\n')
        .toLowerCase());
    const found = search ? this.#all.filter((entry) => wordsOf(entry).includes(search)) : this.#all;
    if (!this.#order) return found;
    const { column, sign } = this.#order;
    const keyed = found.map((entry) => ({
      entry,
      value: entry.properties[column],
      number: asNumber(entry.properties[column]),
    }));
    // Missing values come last either way.
    keyed.sort((a, b) => {
      const difference = a.number - b.number;
      return (
        Number(isMissing(a.value)) - Number(isMissing(b.value)) ||
        sign * (Number.isNaN(difference) ? byText(asText(a.value), asText(b.value)) : difference)
      );
    });
    return keyed.map(({ entry }) => entry);
  }

  #change(change: () => void): void {
    change();
    [this.#listed, this.#page] = [undefined, 0];
    this.#ui.render();
  }

  #show({ row }: Entry): void {
    showRow(row, this.#ui, this.#features);
  }

  #hover(entry?: Entry): void {
    this.#features.standIns.hovered = entry && this.#features.targetFor(entry.row);
    this.#features.standIns.update();
  }

  /** Turns to the feature that the visitor has opened or focused on the map. */
  #follow(listed: Entry[]): void {
    const { expanded, focused } = this.#features.standIns;
    const source = (expanded ?? focused)?.row.source;
    const index =
      source && source !== this.#current
        ? listed.findIndex(({ row }) => row.source === source)
        : -1;
    this.#current = source;
    if (index < 0) return;
    this.#page = Math.floor(index / PAGE_ROWS);
    queueMicrotask(() => {
      const row = this.#ui.frame.querySelector<HTMLElement>('.mapml-table [aria-current=true]');
      row?.closest('div')!.scrollTo({ top: row.offsetTop - 2 * row.offsetHeight });
    });
  }

  focus(): void {
    focusOn(this.#ui.frame.querySelector('.mapml-table input'));
  }

  #heading(column: string): TemplateResult {
    const sign = this.#order?.column === column ? this.#order.sign : 0;
    const sort = (): void =>
      this.#change(() => (this.#order = { column, sign: sign > 0 ? -1 : 1 }));
    return html`<th scope="col" aria-sort=${sign ? (sign > 0 ? 'ascending' : 'descending') : nothing}><button type="button" @click=${sort}>${column}</button></th>`;
  }

  #row(entry: Entry, index: number): TemplateResult {
    const { host, strings } = this.#ui;
    const [first = '', ...cells] = this.#columns.map((column) =>
      formatValue(entry.properties[column], column, host),
    );
    return html`<tr aria-rowindex=${index + 2} aria-current=${entry.row.source === this.#current} @click=${() => this.#show(entry)} @pointerenter=${() => this.#hover(entry)}>
      <th scope="row"><button type="button">${first || captionOf(entry.row.source) || strings.dfFeatureCaption}</button></th>
      ${cells.map((text) => html`<td>${text}</td>`)}
    </tr>`;
  }

  render(): TemplateResult {
    const { host, strings, render } = this.#ui;
    this.#read();
    const listed = (this.#listed ??= this.#list());
    this.#follow(listed);
    const lastPage = Math.max(0, Math.ceil(listed.length / PAGE_ROWS) - 1);
    const first = PAGE_ROWS * (this.#page = clamp(this.#page, 0, lastPage));
    const shown = listed.slice(first, first + PAGE_ROWS);
    const [from, to, count] = [
      first + Math.min(1, shown.length),
      first + shown.length,
      listed.length,
    ].map((number) => formatValue(number, '', host));
    const pager = (step: number, label: string): TemplateResult =>
      iconButton({
        ...{
          part: step < 0 ? 'table-previous' : 'table-next',
          icon: step < 0 ? 'up' : 'down',
          label,
        },
        isDisabled: this.#page === (step < 0 ? 0 : lastPage),
        onClick: () => ((this.#page += step), render()),
      });
    const onKeyDown = (event: KeyboardEvent): void =>
      event.key === 'Escape' ? (consume(event), this.#close()) : undefined;
    const onInput = ({ target }: Event): void =>
      this.#change(() => (this.#search = (target as HTMLInputElement).value));
    return html`<section class="mapml-table mapml-card" part="panel table" aria-label="${strings.tableTitle}: ${this.layer.label}" @keydown=${onKeyDown}>
      <header>
        <input type="search" part="table-search" placeholder=${strings.btnSearch} aria-label=${strings.btnSearch} @input=${onInput} />
        <span role="status">${fillIn(strings.tableRows, { from, to, count })}</span>
        ${pager(-1, strings.tablePrevious)}${pager(1, strings.tableNext)}
        ${iconButton({ part: 'table-close', icon: 'close', label: strings.btnClose, onClick: this.#close })}
      </header>
      <div @pointerleave=${() => this.#hover()}><table aria-label=${this.layer.label} aria-rowcount=${listed.length + 1}>
        <thead><tr aria-rowindex="1">${this.#columns.map((column) => this.#heading(column))}</tr></thead>
        <tbody>${shown.map((entry, at) => this.#row(entry, first + at))}</tbody>
      </table></div>
    </section>`;
  }
}
