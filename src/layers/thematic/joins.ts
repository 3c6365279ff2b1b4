/** A `map-join` at work: its table, and the rows of it that each feature gets. */
import { bestMatch, matchRows } from '../../data/themes/join.js';
import { asText, findName, type Properties } from '../../data/themes/values.js';
import { DataFile } from '../../formats/data-file.js';
import { formatsOfType } from '../../formats/format.js';
import { aliasesOf } from '../../formats/presentation.js';
import { dedent } from '../../formats/inline-data.js';
import { readFeatures } from '../../formats/related-files.js';
import { absoluteTemplate, baseOf } from '../../markup/documents/origin.js';
import { captionOf } from '../../markup/features/feature-text.js';
import { fileContext, nameAndPart } from '../../sources/layer-source.js';
import { excerpt, messageOf, warn } from '../../support/warnings.js';
import type { Work } from '../../support/work.js';
import type { MapContext } from '../context.js';
import { namesIn, resolveName, type FeatureRecord } from './records.js';

const examples = (texts: string[]): string =>
  [...new Set(texts)]
    .slice(0, 3)
    .map((text) => `"${excerpt(text, 30)}"`)
    .join(', ');

export class Join {
  /** Undefined while it loads. */
  rows?: Properties[];
  columns: string[] = [];
  unmatchedRows: Properties[] = [];
  #element: Element;
  #source?: string;
  #request?: AbortController;

  constructor(element: Element) {
    this.#element = element;
  }

  /** Loads the table, if it is not the one that was loaded last. */
  update(map: MapContext): void {
    const element = this.#element;
    const script = element.querySelector('script');
    const source = JSON.stringify([
      element.getAttribute('src'),
      element.getAttribute('type'),
      script?.textContent,
    ]);
    if (source === this.#source) return;
    this.#source = source;
    this.dispose();
    const { signal } = (this.#request = new AbortController());
    this.rows = undefined;
    void this.#read(script, map, signal)
      .catch((error: unknown) => {
        if (!signal.aborted) warn(element, `could not load its table: ${messageOf(error)}`);
        return [];
      })
      .then((rows) => {
        if (signal.aborted) return;
        [this.rows, this.columns] = [rows, namesIn(rows)];
        map.changed('data');
      });
  }

  async #read(script: Element | null, map: MapContext, signal: AbortSignal): Promise<Properties[]> {
    const element = this.#element;
    const src = element.getAttribute('src');
    if (!src && !script) throw new Error('it has no src');
    const url = absoluteTemplate(src ?? '', baseOf(element));
    const content = src
      ? undefined
      : { bytes: new TextEncoder().encode(dedent(script!.textContent)), url, contentType: '' };
    const context = { ...fileContext(element, map, signal), needsNoPlaces: true };
    const type = (src ? element : script!).getAttribute('type');
    const { features } = await readFeatures(
      new DataFile(context, { url, content, ...nameAndPart(url) }),
      type ? formatsOfType(type) : undefined,
    );
    return features.map(({ id, properties }) =>
      id === undefined ? (properties ?? {}) : { id, ...properties },
    );
  }

  *#pairFor(
    records: FeatureRecord[],
    names: string[],
    rows: Properties[],
  ): Work<[string, string] | undefined> {
    const element = this.#element;
    const match = element.getAttribute('match')?.trim();
    // A built-in boundary answers to all its codes and names at once.
    const isAtlas = aliasesOf(records[0].source) !== undefined;
    if (!match) {
      const pair = yield* bestMatch(records, isAtlas ? ['id'] : ['id', ...names], rows);
      if (!pair)
        warn(
          element,
          `none of its columns (${excerpt(this.columns.join(', '), 200)}) matches a property of the features (${excerpt(['id', ...names].join(', '), 200)})`,
        );
      return pair;
    }
    const [left, right = left] = match.split('=').map((name) => name.trim());
    const property = isAtlas ? 'id' : resolveName(element, 'match', left, ['id', ...names]);
    const column = findName(this.columns, right);
    if (!column)
      warn(
        element,
        `its table has no column "${right}"; expected one of ${excerpt(this.columns.join(', '), 400)}`,
      );
    return property && column ? [property, column] : undefined;
  }

  /**
   * The rows for each record.
   * @param isComplete Whether these are all the layer's features, so that a row with none is worth reporting.
   */
  *match(records: FeatureRecord[], names: string[], isComplete: boolean): Work<Properties[][]> {
    const table = (this.unmatchedRows = this.rows ?? []);
    const pair = records.length && table.length && (yield* this.#pairFor(records, names, table));
    if (!pair) return records.map(() => []);
    const { rows, unmatched } = yield* matchRows(records, pair[0], table, pair[1]);
    this.unmatchedRows = unmatched;
    const bare = records.filter((_, index) => !rows[index].length);
    const faults = [
      unmatched.length &&
        `${unmatched.length} of ${table.length} rows match no feature (such as ${examples(unmatched.map((row) => asText(row[pair[1]])))})`,
      bare.length &&
        `${bare.length} of ${records.length} features have no row (such as ${examples(bare.slice(0, 3).map((record) => captionOf(record.source) || asText(record.get(pair[0]))))})`,
    ].filter(Boolean);
    if (faults.length && isComplete)
      warn(this.#element, `by match="${pair.join('=')}", ${faults.join(', and ')}`);
    return rows;
  }

  dispose(): void {
    this.#request?.abort();
  }
}
