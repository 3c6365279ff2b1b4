/** Reads XML into plain nodes, a piece at a time, forgiving what hand-made and exported files get wrong. */
import { decodeHTMLStrict } from 'entities/decode';
import { Parser, type Handler } from 'htmlparser2';
import type { LongText } from '../../markup/documents/encoding.js';
import { remember } from '../../support/lists.js';
import { Slices } from '../../support/scheduling.js';

const CHUNK_CHARACTERS = 32_768;
const MAX_NESTING = 256;

export interface XmlNode {
  /** In lower case, with no prefix. */
  name: string;
  /** As it was written. */
  tag: string;
  attributes: Record<string, string>;
  children: XmlNode[];
  /** Its own text. For a description, all that is in it, as HTML. */
  text: string;
}

export interface XmlDocument {
  root: XmlNode;
  /** What is wrong with its structure, if anything. */
  fault?: string;
}

/** Elements whose content is HTML, whether or not it has been escaped. */
const HOLDS_HTML = new Set(['description', 'desc']);

const NO_CHILDREN: XmlNode[] = [];
const NO_ATTRIBUTES: Record<string, string> = {};

const localName = (name: string): string => name.slice(name.indexOf(':') + 1).toLowerCase();
const decoded = (text: string): string => (text.includes('&') ? decodeHTMLStrict(text) : text);

class Builder implements Partial<Handler> {
  readonly top: XmlNode = { name: '', tag: '', attributes: {}, children: [], text: '' };
  readonly parser = new Parser(this, { xmlMode: true, decodeEntities: false });
  fault?: string;
  #stack = [this.top];
  #source: LongText;
  #names = new Map<string, { name: string; tag: string }>();
  #pending = '';
  /** The open description: where its content starts, and how many tags are open inside it. */
  #html?: { start: number; depth: number; hasTags: boolean };

  constructor(source: LongText) {
    this.#source = source;
  }

  get openName(): string {
    return this.#stack.at(-1)!.name;
  }

  #flush(isLiteral = false): void {
    const node = this.#stack.at(-1)!;
    if (node.text || this.#pending.trim())
      node.text += isLiteral ? this.#pending : decoded(this.#pending);
    this.#pending = '';
  }

  onopentag(tag: string, written: Record<string, string>): void {
    if (this.#stack.length + (this.#html?.depth ?? 0) > (this.#html ? 8 : 1) * MAX_NESTING)
      throw new Error(`elements nest more than ${MAX_NESTING} deep, which is the limit`);
    if (this.#html) {
      this.#html.depth++;
      this.#html.hasTags = true;
      return;
    }
    this.#pending = '';
    // A large file has millions of nodes, so what they have in common is shared.
    let attributes = NO_ATTRIBUTES;
    for (const name in written) (attributes = written)[name] = decoded(written[name]);
    const known = remember(this.#names, tag, () => ({ name: localName(tag), tag }));
    const node = { name: known.name, tag: known.tag, attributes, children: NO_CHILDREN, text: '' };
    const parent = this.#stack.at(-1)!;
    if (parent.children === NO_CHILDREN) parent.children = [node];
    else parent.children.push(node);
    this.#stack.push(node);
    if (HOLDS_HTML.has(node.name))
      this.#html = { start: this.parser.endIndex + 1, depth: 0, hasTags: false };
  }

  ontext(text: string): void {
    this.#pending += text;
  }

  oncdatastart(): void {
    this.#flush();
  }

  oncdataend(): void {
    this.#flush(true);
  }

  onclosetag(tag: string, isImplied: boolean): void {
    if (this.#html && this.#html.depth-- > 0) return;
    this.#flush();
    const node = this.#stack.pop()!;
    const { startIndex, endIndex } = this.parser;
    if (this.#html?.hasTags)
      node.text = this.#source
        .slice(this.#html.start, startIndex)
        .replace(/<!\[CDATA\[|\]\]>/g, '');
    this.#html = undefined;
    if (isImplied && !this.fault && this.#source.slice(endIndex - 1, endIndex) !== '/')
      this.fault = `<${tag}> is never closed`;
  }
}

export async function parseXml(text: LongText, signal?: AbortSignal): Promise<XmlDocument> {
  const builder = new Builder(text);
  const slices = new Slices(signal);
  for (let start = 0; start < text.length; start += CHUNK_CHARACTERS) {
    builder.parser.write(text.slice(start, start + CHUNK_CHARACTERS));
    if (slices.isOver) await slices.next();
  }
  const { top: root, openName, fault } = builder;
  // The parser is not ended, so that a number which was cut in two is not kept.
  return { root, fault: fault ?? (openName ? `it is cut off inside <${openName}>` : undefined) };
}

/** A fault is fatal only if nothing could be read. */
export function reportFault(
  { fault }: XmlDocument,
  count: number,
  warn: (message: string) => void,
): void {
  if (fault && !count) throw new Error(`it is not well-formed XML: ${fault}`);
  if (fault) warn(`it is not well-formed XML, so some of it may be missing: ${fault}`);
}

/** The node at the end of a path of child names. */
export function child(node: XmlNode | undefined, ...path: string[]): XmlNode | undefined {
  return path.reduce((at, name) => at?.children.find((one) => one.name === name), node);
}

export function childText(node: XmlNode | undefined, ...path: string[]): string {
  return child(node, ...path)?.text.trim() ?? '';
}

export function childrenNamed(node: XmlNode | undefined, name: string): XmlNode[] {
  return node?.children.filter((one) => one.name === name) ?? [];
}

/** NaN if there is none. Programs in some locales write a decimal comma. */
export function numberIn(text = ''): number {
  return text.trim() ? Number(text.replace(',', '.')) : NaN;
}

/** A position with its third number, unless that is zero or missing. */
export function withAltitude(position: number[], text?: string): number[] {
  return Number(text) ? [...position, Number(text)] : position;
}
