import { excerpt } from '../../support/warnings.js';
import type { LongText } from './encoding.js';

const ENTITIES: Record<string, string> = {
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  '#39': "'",
  amp: '&',
  nbsp: ' ',
};

/** The words of an error page, such as an OGC exception report, without its markup. For showing as text only. */
export function serverMessage(page: LongText, length = 300): string {
  const words = page
    .slice(0, 20_000)
    .replace(/<(script|style)\b[^]*?(?:<\/\1>|$)/gi, ' ')
    .replace(/<!\[CDATA\[|\]\]>/g, ' ')
    .replace(/<[^<>]*>?/g, ' ')
    .replace(/&(lt|gt|quot|apos|#39|amp|nbsp);/g, (_, name: string) => ENTITIES[name]);
  return excerpt(words, length);
}
