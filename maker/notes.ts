/** The viewer's warnings, beside the markup that they are about, and the rows that a join left out. */
import type { Editor } from './editor.js';
import { LAYERS, addressOf } from './markup.js';

const MOST_ROWS_SHOWN = 200;

const element = (tag: string, ...content: (Node | string)[]): HTMLElement => {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
};

export class Notes {
  /** What is wrong with the text itself. */
  fault = '';
  #editor: Editor;
  #preview: Element;
  #warnings: { text: string; subject: Element }[] = [];

  constructor(editor: Editor, preview: Element) {
    this.#editor = editor;
    this.#preview = preview;
    // The viewer tells authors of problems through the console, with the element after the words.
    for (const level of ['warn', 'error'] as const) {
      const original = console[level].bind(console);
      console[level] = (text: unknown, ...rest: unknown[]): void => {
        let subject = rest[0] instanceof Element ? rest[0] : undefined;
        if (subject?.closest('map-viewer[hidden]')) return;
        original(text, ...rest);
        while (subject?.getRootNode() instanceof ShadowRoot)
          subject = (subject.getRootNode() as ShadowRoot).host;
        if (subject) this.#warnings.push({ text: String(text), subject });
        queueMicrotask(() => this.show());
      };
    }
  }

  show(): void {
    this.#warnings = this.#warnings.filter(({ subject }) => this.#preview.contains(subject));
    const items = this.#warnings.map(({ text, subject }) => {
      const line = this.#editor.lineOf(addressOf(subject));
      const button = Object.assign(element('button', `Line ${line}`), {
        onclick: () => this.#editor.select(addressOf(subject)),
      });
      return element('li', line ? button : '', text);
    });
    document
      .querySelector('#warnings')!
      .replaceChildren(...(this.fault ? [element('li', this.fault)] : []), ...items);

    const rows = [
      ...this.#preview.querySelectorAll<HTMLElementTagNameMap['map-join']>(
        `:is(${LAYERS}) > map-join`,
      ),
    ].flatMap((join) => join.unmatchedRows);
    const details = document.querySelector<HTMLElement>('#unmatched')!;
    const names = Object.keys(rows[0] ?? {}).slice(0, 4);
    const line = (tag: string, cells: unknown[]): HTMLElement =>
      element('tr', ...cells.map((cell) => element(tag, `${(cell as string) ?? ''}`)));
    details.hidden = !rows.length;
    details.firstElementChild!.textContent = `${rows.length} ${rows.length === 1 ? 'row matches' : 'rows match'} no place`;
    details.lastElementChild!.replaceChildren(
      line('th', names),
      ...rows.slice(0, MOST_ROWS_SHOWN).map((row) =>
        line(
          'td',
          names.map((name) => row[name]),
        ),
      ),
    );
  }
}
