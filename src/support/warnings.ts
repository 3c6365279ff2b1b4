import { remember } from './lists.js';

/** How many warnings one subject (usually a layer) prints before the rest are only counted. */
const FLOOD_LIMIT = 10;

interface Log {
  seen: WeakMap<Element, Set<string>>;
  count: number;
  heldBack: number;
}

const logs = new WeakMap<object, Log>();

/** An element's start tag, cut down to the attributes that let its author find it. */
export function describe(element: Element): string {
  const attributes = ['id', 'name', 'rel', 'label', 'src', 'href', 'tref']
    .filter((name) => element.getAttribute(name))
    .slice(0, 2)
    .map((name) => ` ${name}="${excerpt(element.getAttribute(name)!, 120)}"`);
  return `<${element.localName}${attributes.join('')}>`;
}

/** `text` on one line and at most `length` characters long. */
export function excerpt(text: string, length = 60): string {
  const line = text
    .slice(0, length * 20)
    .trim()
    .replace(/\s+/g, ' ');
  return line.length > length ? `${line.slice(0, length)}…` : line;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Tells the author about bad content, once. Warnings that share a `subject` are
 * limited together, so that one broken file cannot fill the console.
 */
export function warn(element: Element, cause: string, subject: object = element): void {
  const log = remember(logs, subject, (): Log => ({ seen: new WeakMap(), count: 0, heldBack: 0 }));
  const causes = remember(log.seen, element, () => new Set<string>());
  if (causes.has(cause)) return;
  causes.add(cause);
  if (++log.count <= FLOOD_LIMIT) console.warn(`${describe(element)}: ${cause}`, element);
  else if (log.heldBack++ === 0)
    summariseLater(log, subject instanceof Element ? subject : element);
}

function summariseLater(log: Log, element: Element): void {
  setTimeout(() => {
    console.warn(
      `${describe(element)}: ${log.heldBack} more warnings were left out. Fix those above to see them.`,
    );
    log.heldBack = 0;
    // An author who fixes those ten gets to see the next.
    log.count = 0;
  }, 250);
}
