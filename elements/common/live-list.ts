/** A read-only list that is always current, like an `HTMLCollection`. */
export type LiveList<Item> = readonly Item[] & {
  item: (index: number) => Item | null;
  namedItem: (id: string) => Item | null;
};

/** No built-in collection can hold two tag names. */
export function liveList<Item extends Element>(current: () => Item[]): LiveList<Item> {
  const methods = {
    item: (index: number): Item | null => current()[index] ?? null,
    namedItem: (id: string): Item | null => current().find((item) => item.id === id) ?? null,
  };
  return new Proxy([] as unknown as LiveList<Item>, {
    get(_, key) {
      if (key === 'item' || key === 'namedItem') return methods[key];
      const items = current();
      const value: unknown = Reflect.get(items, key);
      const isMethod = typeof value === 'function' && key !== 'constructor';
      return isMethod ? (value.bind(items) as unknown) : value;
    },
    has: (_, key) => key in current(),
    set: () => false,
  });
}
