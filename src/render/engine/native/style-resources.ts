import type { FontFacesSpecification, LightSpecification, Map as MapLibreMap } from 'maplibre-gl';
import type { NativeStyle } from '../../../scene/scene.js';
import { sameItems } from '../../../support/lists.js';
import { uniqueId } from '../drawing.js';
import type { EngineNetwork } from '../requests.js';
import { expose } from '../setup.js';

const DEFAULT_LIGHT = {
  anchor: 'viewport',
  position: [1.15, 210, 30],
  color: '#fff',
  intensity: 0.5,
};

/** What the engine has one of, and each style wants its own of: sprites, fonts, state and light. */
export class StyleResources {
  #map: MapLibreMap;
  #styles: NativeStyle[] = [];
  #prefixes = new WeakMap<NativeStyle, string>();
  /** A URL for the glyphs of several servers. */
  #sharedGlyphs: string;
  #applied = new Map<string, string>([
    ['fonts', '{}'],
    ['light', '{}'],
  ]);

  constructor(map: MapLibreMap, network: EngineNetwork, lifetime: AbortSignal) {
    this.#map = map;
    const { prefix, release } = expose(async (path, signal) => {
      const [stack, range] = path.split('/');
      const font = JSON.stringify(decodeURIComponent(stack).split(',')[0]);
      const servers = this.#styles.filter(({ glyphs }) => glyphs);
      const { glyphs } =
        servers.find(({ layers }) => JSON.stringify(layers).includes(font)) ?? servers[0];
      const url = glyphs!.replace('{fontstack}', () => stack).replace('{range}', range);
      return (await network.get(url, 'resource', signal)).bytes.buffer;
    });
    this.#sharedGlyphs = `${prefix}{fontstack}/{range}`;
    lifetime.addEventListener('abort', release);
  }

  /** What goes before the names of a style's images. It is nothing unless another style had a sprite first. */
  imagePrefix(style: NativeStyle): string {
    return this.#prefixes.get(style) ?? '';
  }

  /** @param styles All those in the scene, bottom first. */
  update(styles: NativeStyle[]): void {
    if (sameItems(styles, this.#styles)) return;
    const map = this.#map;
    const before = this.#styles;
    const spritesBefore = this.#sprites();
    this.#styles = styles;
    for (const style of styles.filter(({ sprites }) => sprites?.length)) {
      const isTaken = styles.some((other) => other !== style && this.#prefixes.get(other) === '');
      if (!before.includes(style)) this.#prefixes.set(style, isTaken ? `${uniqueId()}:` : '');
    }
    const sprites = this.#sprites();
    for (const [id, url] of spritesBefore)
      if (sprites.get(id) !== url && map.getSprite().some((sprite) => sprite.id === id))
        map.removeSprite(id);
    for (const [id, url] of sprites) if (spritesBefore.get(id) !== url) map.addSprite(id, url);

    const servers = [...new Set(styles.flatMap(({ glyphs }) => glyphs ?? []))];
    if (servers.length || before.some(({ glyphs }) => glyphs))
      this.#apply('glyphs', servers, () =>
        map.setGlyphs(servers.length > 1 ? this.#sharedGlyphs : (servers[0] ?? null)),
      );
    const faces = Object.assign(
      {},
      ...styles.map(({ fontFaces }) => fontFaces),
    ) as FontFacesSpecification;
    this.#apply('fonts', faces, () => map.setFontFaces(faces));
    const light = styles.findLast((style) => style.light)?.light ?? {};
    this.#apply('light', light, () =>
      map.setLight({ ...DEFAULT_LIGHT, ...light } as LightSpecification),
    );
    for (const style of styles.filter((one) => !before.includes(one)))
      for (const [name, value] of Object.entries(style.state ?? {}))
        map.setGlobalStateProperty(name, value);
  }

  #apply(name: string, value: unknown, set: () => void): void {
    if (this.#applied.get(name) !== JSON.stringify(value)) set();
    this.#applied.set(name, JSON.stringify(value));
  }

  /** The engine calls an image "sprite:name", except in the sprite called default. */
  #sprites(): Map<string, string> {
    return new Map(
      this.#styles.flatMap((style) => {
        const prefix = this.imagePrefix(style);
        return (style.sprites ?? []).map(
          ({ id, url }) =>
            [prefix && id === 'default' ? prefix.slice(0, -1) : prefix + id, url] as const,
        );
      }),
    );
  }
}
