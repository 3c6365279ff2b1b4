/**
 * Splits delimited text into rows. The libraries follow RFC 4180, by which one stray quote
 * swallows the rest of the file; this reads such a quote as text, and says where it was.
 */
import type { LongText } from '../../markup/documents/encoding.js';

const WINDOW_CHARACTERS = 65_536;

/** A quote that has not closed in this many characters never will. */
const MAX_CELL_CHARACTERS = 8_388_608;

interface Cell {
  text: string;
  /** Where its separator or line break is. */
  end: number;
  isUnclosed?: boolean;
}

export class RowSplitter {
  /** The rows, from 1, in which a quote opens and is never closed. */
  readonly unclosed: number[] = [];
  #source: LongText;
  #separator: string;
  #cellEnd: RegExp;
  #lineEnd = /[\r\n]/g;
  #window = '';
  #isLastWindow = false;

  constructor(source: LongText, separator: string) {
    this.#source = source;
    this.#separator = separator;
    this.#cellEnd = new RegExp(`[\\r\\n${separator.replace(/[\\\]^-]/, '\\$&')}]`, 'g');
  }

  *rows(): Generator<string[]> {
    let [start, size, count] = [0, WINDOW_CHARACTERS, 0];
    while (start < this.#source.length) {
      const text = (this.#window = this.#source.slice(start, start + size));
      this.#isLastWindow = start + size >= this.#source.length;
      let at = 0;
      while (at < text.length) {
        const { cells, end, isUnclosed } = this.#rowAt(at);
        // A carriage return at the very end may have its line feed still to come.
        if (end >= text.length - 1 && !this.#isLastWindow) break;
        count++;
        if (isUnclosed) this.unclosed.push(count);
        yield cells;
        at = end + (text.startsWith('\r\n', end) ? 2 : 1);
      }
      [start, size] = at ? [start + at, WINDOW_CHARACTERS] : [start, 2 * size];
    }
  }

  #find(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.test(this.#window) ? pattern.lastIndex - 1 : this.#window.length;
  }

  #rowAt(start: number): { cells: string[]; end: number; isUnclosed?: boolean } {
    const end = this.#find(this.#lineEnd, start);
    const line = this.#window.slice(start, end);
    if (!line.includes('"')) return { cells: line.split(this.#separator), end };
    const cells: string[] = [];
    for (let at = start, isUnclosed = false; ;) {
      const cell = this.#cellAt(at);
      cells.push(cell.text);
      isUnclosed ||= Boolean(cell.isUnclosed);
      if (this.#window[cell.end] !== this.#separator) return { cells, end: cell.end, isUnclosed };
      at = cell.end + 1;
    }
  }

  #pastSpaces(from: number): number {
    while (this.#window[from] === ' ') from++;
    return from;
  }

  #cellAt(start: number): Cell {
    const text = this.#window;
    const opening = this.#pastSpaces(start);
    const asWritten = (from: number): Cell => {
      const end = this.#find(this.#cellEnd, from);
      return { text: text.slice(from, end), end };
    };
    if (text[opening] !== '"') return asWritten(start);
    // After a quote that is neither doubled nor at the cell's end, the cell must close on that line.
    let limit = Infinity;
    for (let at = text.indexOf('"', opening + 1); at >= 0 && at < limit;) {
      const isDoubled = text[at + 1] === '"';
      const end = this.#pastSpaces(at + 1);
      if (!isDoubled && (end === text.length || `\r\n${this.#separator}`.includes(text[end])))
        return { text: text.slice(opening + 1, at).replaceAll('""', '"'), end };
      if (!isDoubled && this.#opensCell(at))
        return limit < Infinity
          ? asWritten(start)
          : { ...asWritten(opening + 1), isUnclosed: true };
      if (!isDoubled && limit === Infinity) limit = this.#find(this.#lineEnd, at);
      at = text.indexOf('"', at + (isDoubled ? 2 : 1));
    }
    if (limit === this.#find(this.#lineEnd, opening)) return asWritten(start);
    const mayCloseLater =
      limit >= text.length && !this.#isLastWindow && text.length - opening < MAX_CELL_CHARACTERS;
    return mayCloseLater
      ? { text: '', end: text.length }
      : { ...asWritten(opening + 1), isUnclosed: true };
  }

  #opensCell(quote: number): boolean {
    return `\r\n${this.#separator}`.includes(this.#window[quote - 1]);
  }
}
