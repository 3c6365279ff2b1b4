/** Modules that `tools/epsg-tables.mjs` makes during the build. */

declare module 'epsg:pieces' {
  /** For each run of codes, a loader of their PROJ strings. */
  export const pieces: Record<number, () => Promise<{ default: Record<number, string> }>>;
  export const CODES_PER_PIECE: number;
}

declare module 'epsg:names' {
  /** Names are in lower-case letters and digits. */
  const names: {
    /** The shift to WGS 84 of each datum. */
    shifts: Record<string, string>;
    /** The code of each projected system that its .prj alone gets wrong, by its name and metres per unit. */
    codes: Record<string, number>;
  };
  export default names;
}

declare module 'epsg:areas' {
  /** Each code's area of use: west, south, east and north. */
  const areas: Record<string, number[] | undefined>;
  export default areas;
}
