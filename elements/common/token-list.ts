/** A real `DOMTokenList` can only come from the browser, so this edits an attribute through the `classList` of a scratch element. */
export class TokenList implements Iterable<string> {
  #element: Element;
  #attribute: string;
  #supported: readonly string[];

  /** @internal */
  constructor(element: Element, attribute: string, supported: readonly string[]) {
    this.#element = element;
    this.#attribute = attribute;
    this.#supported = supported;
  }

  #use<Result>(action: (tokens: DOMTokenList) => Result): Result {
    const { classList } = Object.assign(document.createElement('i'), { className: this.value });
    const result = action(classList);
    if (classList.value !== this.value) this.value = classList.value;
    return result;
  }

  get value(): string {
    return this.#element.getAttribute(this.#attribute) ?? '';
  }

  set value(value: string) {
    this.#element.setAttribute(this.#attribute, value);
  }

  get length(): number {
    return this.#use((tokens) => tokens.length);
  }

  item(index: number): string | null {
    return this.#use((tokens) => tokens.item(index));
  }

  contains(token: string): boolean {
    return this.#use((tokens) => tokens.contains(token));
  }

  add(...added: string[]): void {
    this.#use((tokens) => tokens.add(...added));
  }

  remove(...removed: string[]): void {
    this.#use((tokens) => tokens.remove(...removed));
  }

  toggle(token: string, force?: boolean): boolean {
    return this.#use((tokens) => tokens.toggle(token, force));
  }

  replace(token: string, replacement: string): boolean {
    return this.#use((tokens) => tokens.replace(token, replacement));
  }

  supports(token: string): boolean {
    return this.#supported.includes(token.toLowerCase());
  }

  forEach(callback: (token: string, index: number, list: this) => void): void {
    [...this].forEach((token, index) => callback(token, index, this));
  }

  [Symbol.iterator](): Iterator<string> {
    return this.#use((tokens) => [...tokens]).values();
  }

  toString(): string {
    return this.value;
  }
}
