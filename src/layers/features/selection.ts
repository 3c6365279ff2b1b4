import type { Batch, FeatureSource } from '../../data/row.js';
import { featureId, propertyText } from '../../markup/features/feature-text.js';

/** Which of a layer's features have the class `map-selected`. */
export class Selection {
  #layer: Element;
  #written?: readonly unknown[];
  #ids = new Set<string>();

  constructor(layer: Element) {
    this.#layer = layer;
  }

  has = (source: FeatureSource): boolean => this.#ids.size > 0 && this.#ids.has(this.#idOf(source));

  /** Has the features that join or leave it read again. */
  update(written: readonly unknown[], batches: () => Batch[]): void {
    if (written === this.#written) return;
    const [before, ids] = [this.#ids, new Set(written.map(propertyText).filter(Boolean))];
    [this.#written, this.#ids] = [written, ids];
    for (const { rows, table } of before.size || ids.size ? batches() : []) {
      for (const { source } of rows) {
        const id = this.#idOf(source);
        if (before.has(id) !== ids.has(id)) table.invalidate(source);
      }
    }
  }

  #idOf(source: FeatureSource): string {
    return propertyText(featureId(source, this.#layer));
  }
}
