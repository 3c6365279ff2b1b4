/**
 * The things that `#name` picks: those of that name, in any case, or all if there is no name.
 * @param kind What the file calls them, for the message.
 */
export function pickParts<Part>(
  parts: Part[],
  wanted: string | undefined,
  kind: string,
  namesOf: (part: Part) => string[],
): Part[] {
  if (!wanted) return parts;
  for (const fold of [(name: string) => name, (name: string) => name.toLowerCase()]) {
    const picked = parts.filter((part) => namesOf(part).map(fold).includes(fold(wanted)));
    if (picked.length) return picked;
  }
  const names = parts.slice(0, 30).map((part) => namesOf(part)[0]);
  throw new Error(`it has no ${kind} "${wanted}"; expected ${names.join(', ')}`);
}
