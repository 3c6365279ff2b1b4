import type { LabelRule, PaintRule } from 'protomaps-leaflet';
import {
  absoluteTemplate,
  isRestricted,
  isTrusted,
  urlAttribute,
} from '../../markup/documents/origin.js';
import type { Template } from '../../markup/links/template.js';

export interface RuleSet {
  rules: { PAINT_RULES?: PaintRule[]; LABEL_RULES?: LabelRule[] };
  sheet?: { load: () => Promise<unknown> };
}

export type VectorStyle = RuleSet | { theme: { theme: string } };

/**
 * Runs a stylesheet module and finds its entry for a tile link.
 * @throws If it may not be run, fails, or has no such entry.
 */
export async function styleFromModule(
  moduleLink: Element,
  template: Template,
): Promise<VectorStyle> {
  const url = urlAttribute(moduleLink, 'href');
  if (!url) throw new Error('its stylesheet link has no href');
  if (isRestricted(moduleLink))
    throw new Error(
      `the stylesheet module ${url} was not run: a module is a script, and the viewer is "restricted"`,
    );
  if (!isTrusted(moduleLink) && !url.startsWith(`${origin}/`)) {
    throw new Error(
      `the stylesheet module ${url} was not run: a module is a script, so one named by remote content must come from this page's own origin`,
    );
  }
  // Modules build their symbolizers from this global as they load.
  (globalThis as { protomapsL?: unknown }).protomapsL ??= await import('protomaps-leaflet');
  const exports = (await import(/* @vite-ignore */ /* webpackIgnore: true */ url)) as Record<
    string,
    unknown
  >;
  const styles = await (exports.pmtilesRulesReady ?? exports.pmtilesRules);
  if (!(styles instanceof Map))
    throw new Error(
      `${url} exports no styles; expected a Map as pmtilesRules, or a promise of one as pmtilesRulesReady`,
    );
  const key = decodeURI(absoluteTemplate(template.text, template.base));
  const style = styles.get(key) as VectorStyle | undefined;
  if (!style) throw new Error(`${url} has no style for this link; expected the key "${key}"`);
  return style;
}
