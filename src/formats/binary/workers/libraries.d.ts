/** Types for the libraries that bring none. */

declare module 'shpjs' {
  export function parseShp(bytes: Uint8Array): (Record<string, unknown> | null)[];
}

/** The build without WebAssembly, which a strict content security policy forbids. */
declare module 'sql.js/dist/sql-asm-memory-growth.js' {
  export { default } from 'sql.js';
}
