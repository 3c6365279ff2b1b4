/** Numbers written one after another into a typed array, which a worker can hand over without a copy. */
export class NumberWriter {
  length = 0;
  /** Copied only at the end, since outgrown buffers would bring on collections of the whole heap. */
  #items: (number | readonly number[])[] = [];

  add(value: number): void {
    this.#items.push(value);
    this.length++;
  }

  /** It must not change before `finish`. */
  addList(list: readonly number[]): void {
    this.#items.push(list);
    this.length += list.length + 1;
  }

  addLists(lists: readonly number[][]): void {
    this.add(lists.length);
    for (const list of lists) this.addList(list);
  }

  finish(): Float64Array<ArrayBuffer> {
    const numbers = new Float64Array(this.length);
    let at = 0;
    for (const item of this.#items) {
      if (typeof item === 'number') numbers[at++] = item;
      else {
        numbers[at++] = item.length;
        for (let i = 0; i < item.length; i++) numbers[at++] = item[i];
      }
    }
    return numbers;
  }
}

export class NumberReader {
  at: number;
  #numbers: Float64Array;

  constructor(numbers: Float64Array, at = 0) {
    this.#numbers = numbers;
    this.at = at;
  }

  get isDone(): boolean {
    return this.at >= this.#numbers.length;
  }

  next(): number {
    return this.#numbers[this.at++];
  }

  nextList(): number[] {
    const [numbers, start] = [this.#numbers, this.at + 1];
    const list = new Array<number>(numbers[this.at]);
    for (let i = 0; i < list.length; i++) list[i] = numbers[start + i];
    this.at = start + list.length;
    return list;
  }

  nextLists(): number[][] {
    const lists = new Array<number[]>(this.next());
    for (let i = 0; i < lists.length; i++) lists[i] = this.nextList();
    return lists;
  }
}
