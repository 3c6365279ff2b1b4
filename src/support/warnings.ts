/** How many warnings one subject (usually a layer) prints before the rest are only counted. */
const FLOOD_LIMIT = 10;

interface Log {
  seen: Set<string>;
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
  const line = text.slice(0, length * 20).trim().replace(/\s+/g, ' ');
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
  let log = logs.get(subject);
  if (!log) logs.set(subject, (log = { seen: new Set(), heldBack: 0 }));
  const message = `${describe(element)}: ${cause}`;
  if (log.seen.has(message)) return;
  log.seen.add(message);
  if (log.seen.size <= FLOOD_LIMIT) console.warn(message, element);
  else if (log.heldBack++ === 0) summariseLater(log, subject instanceof Element ? subject : element);
}

function summariseLater(log: Log, element: Element): void {
  setTimeout(() => {
    console.warn(`${describe(element)}: ${log.heldBack} more warnings were left out. Fix those above to see them.`);
    log.heldBack = 0;
  }, 250);
}
