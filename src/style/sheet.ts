/** Turning an author's CSS text into a sheet that the viewer can adopt. The browser does the parsing. */
import { absoluteUrl } from '../markup/documents/origin.js';

export interface Sheet {
  css: CSSStyleSheet;
  /** The attribute names in its selectors. */
  mentions: string[];
  /** The absolute URLs of its `@import` rules, which a constructed sheet would drop. */
  imports: string[];
  /** The custom properties that it reads, which the page may set. */
  variables: string[];
  /** Whether its selectors or queries can test things outside the viewer's shadow root. */
  looksOutside: boolean;
}

/** The URL is a string, or `url()` round a string or bare text. Any of them may hold a semicolon. */
const IMPORT =
  /@import\s*(?:url\(\s*(?:"([^"]*)"|'([^']*)'|([^\s"')]*))\s*\)|"([^"]*)"|'([^']*)')[^;{}]*;?/gi;

/** The names in each `var()` of some CSS. */
export function variablesIn(css: string): string[] {
  return Array.from(css.matchAll(/var\(\s*(--[^\s,)]+)/gi), ([, name]) => name);
}

/** Selectors that can reach out of the viewer's frame: to its own element, or to the page's slotted controls. */
const REACHES_OUT = /:host|::slotted|:scope/i;

export function buildSheet(text: string, base: string, isTrusted: boolean): Sheet {
  const imports: string[] = [];
  const css = new CSSStyleSheet();
  css.replaceSync(
    translateSymbols(text)
      .replace(/\/\*[^]*?(?:\*\/|$)/g, (comment, offset: number, whole: string) =>
        /["'(][^\n"'()]*$/.test(whole.slice(Math.max(0, offset - 200), offset)) ? comment : '',
      )
      .replace(IMPORT, (_, ...groups: (string | undefined)[]) => {
        const href = groups.slice(0, 5).join('');
        imports.push(absoluteUrl(href, base) ?? href);
        return '';
      })
      .replace(/url\(\s*(["']?)(?!#|data:)([^"'()]+)\1\s*\)/gi, (whole, _, href: string) =>
        absoluteUrl(href, base) ? `url("${absoluteUrl(href.trim(), base)}")` : whole,
      ),
  );
  const mentions = new Set<string>();
  visit(css, mentions, isTrusted);
  const looksOutside = /:host|:lang\(|:dir\(|@container|\drem\b/i.test(text);
  return { css, mentions: [...mentions], imports, variables: variablesIn(text), looksOutside };
}

/** GeoServer names a point's symbol with a property of its own, and gives `r` as eight times the symbol's size. */
function translateSymbols(text: string): string {
  return text.replace(/\{[^{}]*\}/g, (block) =>
    block.includes('well-known-name')
      ? block
          .replace(/well-known-name\s*:/, '--map-marker:')
          .replace(
            /([{;\s])r\s*:\s*([\d.]+)(?:px)?/,
            (_, before: string, r: string) => `${before}--map-marker-size:${Number(r) / 8}px`,
          )
      : block,
  );
}

function visit(
  parent: CSSStyleSheet | CSSGroupingRule,
  mentions: Set<string>,
  isTrusted: boolean,
): void {
  for (let index = parent.cssRules.length - 1; index >= 0; index--) {
    const rule = parent.cssRules[index];
    if (rule instanceof CSSStyleRule) adaptSelector(rule);
    const selector =
      rule instanceof CSSStyleRule
        ? rule.selectorText
        : ((rule as { start?: string | null }).start ?? '');
    // Outside any rule, `&` and a bare @scope both mean the viewer's element.
    const isRootScoped =
      (selector.includes('&') && !(parent instanceof CSSStyleRule)) ||
      ('start' in rule && !selector);
    if (!isTrusted && (REACHES_OUT.test(selector) || isRootScoped)) {
      parent.deleteRule(index);
      continue;
    }
    for (const [, name] of selector.matchAll(/\[\s*([^\s\]=~|^$*]+)/g))
      mentions.add(name.toLowerCase());
    if (rule instanceof CSSStyleRule || rule instanceof CSSGroupingRule)
      visit(rule, mentions, isTrusted);
  }
}

function adaptSelector(rule: CSSStyleRule): void {
  const adapted = rule.selectorText
    // There is no root in a shadow tree, yet that is where authors declare variables.
    .replace(/:root\b/g, '.mapml-frame')
    // Focus rests on a feature's g, while its classes are on the paths inside.
    .replace(/:focus(-visible)?(?![\w-])/g, (pseudo) => `:is(${pseudo}, :where(g${pseudo} > path))`)
    // We decide which feature is under the pointer, with more leeway than the browser would give.
    .replace(/:hover(?![\w-])/g, ':is(:hover, :where(.mapml-hovered, .mapml-hovered > path))');
  if (adapted !== rule.selectorText) rule.selectorText = adapted;
}
