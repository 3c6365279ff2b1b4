/** Gets a pixel's value in each band, and writes its red, green, blue and alpha, from 0 to 255. */
export type ColorFunction = (values: number[], rgba: Uint8ClampedArray) => void;

/** By layer element. */
export const colorFunctions = new WeakMap<Element, ColorFunction | null>();
