/** From a feature's geometry to the parts that are drawn for it. */
import type { Attributes, Part, PartKind } from '../../data/row.js';
import { GeometryError, type Coordinates } from './coordinates.js';
import type { Geometry } from './geometry.js';
import type { Inherited, Looks } from './looks.js';
import { placeLine, placePoints, placePolygon, type Placement } from './place.js';

export interface Draft {
  kind: PartKind;
  paths: number[][];
  inherited: Inherited;
  /** Whether its arrays have no room to spare. */
  isTrim?: boolean;
}

/** Collects the parts of one feature. */
export class PartBuilder {
  #looks: Looks;
  #placement: Placement;
  readonly drafts: Draft[] = [];

  constructor(looks: Looks, placement: Placement) {
    this.#looks = looks;
    this.#placement = placement;
  }

  /** Whether there are parts, and one `map-a` holds them all. */
  get isOneLink(): boolean {
    const link = this.drafts[0]?.inherited.link;
    return link !== undefined && this.drafts.every(({ inherited }) => inherited.link === link);
  }

  finish(group: Attributes, minZoom: number, maxZoom: number): Part[] {
    return this.drafts.map(({ kind, paths, inherited, isTrim }) => ({
      look: this.#looks.look(kind, inherited, group, minZoom, maxZoom),
      // Arrays grown by pushing keep spare room, which would be most of a large layer's memory.
      paths: isTrim ? paths : paths.map((path) => path.slice()),
      link: inherited.link,
    }));
  }

  /**
   * @param outer What `ancestor` and the elements above it hand down.
   * @throws {GeometryError}
   */
  add(geometry: Geometry, outer: Inherited, ancestor?: Element): void {
    const { element } = geometry;
    const inherited = this.#inherit(outer, ancestor, element);
    if ('members' in geometry) {
      for (const member of geometry.members) this.add(member, inherited, element);
      return;
    }
    const paths = geometry.paths.filter(({ numbers }) => numbers.length);
    if (!paths.length) {
      // Conversion from GeoJSON marks a geometry that was empty on purpose.
      if (element && !element.hasAttribute('data-empty'))
        throw new GeometryError(`its <${element.localName}> has no coordinates`);
      return;
    }
    // Spans are copied out first, since placing a path uses it up.
    const spans = paths.flatMap(({ numbers, spans: own }) =>
      own.map((span) => ({ numbers: numbers.slice(span.start, span.end), element: span.element })),
    );
    if (geometry.type === 'Polygon')
      this.#addPolygon(paths, this.#inherit(inherited, element, paths[0].element));
    else {
      const isPoints = geometry.type === 'Point' || geometry.type === 'MultiPoint';
      for (const path of paths)
        this.#addPath(
          isPoints ? 'marker' : 'line',
          path.numbers,
          this.#inherit(inherited, element, path.element),
        );
    }
    for (const span of spans) {
      const own = this.#inherit(inherited, element, span.element);
      const kind = geometry.type.endsWith('Point')
        ? 'marker'
        : geometry.type === 'Polygon' && own.link === inherited.link
          ? 'gap'
          : 'line';
      this.#addPath(kind, span.numbers, own);
    }
  }

  /** Adds what the elements below `ancestor`, down to `element`, hand down. */
  #inherit(
    outer: Inherited,
    ancestor: Element | undefined,
    element: Element | undefined | null,
  ): Inherited {
    if (!element || element === ancestor) return outer;
    return this.#looks.inherit(this.#inherit(outer, ancestor, element.parentElement), element);
  }

  #addPath(kind: PartKind, numbers: number[], inherited: Inherited): void {
    const isMarker = kind === 'marker' || numbers.length === 2;
    const paths = isMarker
      ? placePoints(numbers, this.#placement)
      : placeLine(numbers, this.#placement);
    if (paths.length) this.drafts.push({ kind: isMarker ? 'marker' : kind, paths, inherited });
  }

  #addPolygon(rings: Coordinates[], inherited: Inherited): void {
    if (rings[0].numbers.length <= 4) return this.#addPath('line', rings[0].numbers, inherited);
    const hasSpans = rings.some(({ spans }) => spans.length);
    const stroked = hasSpans
      ? rings.flatMap(unspannedStretches).flatMap((stretch) => placeLine(stretch, this.#placement))
      : undefined;
    const { pieces, outline } = placePolygon(
      rings.map(({ numbers }) => numbers),
      this.#placement,
    );
    const boundary = stroked ?? outline;
    for (const paths of pieces)
      this.drafts.push({ kind: boundary ? 'fill' : 'area', paths, inherited });
    if (boundary?.length) this.drafts.push({ kind: 'outline', paths: boundary, inherited });
  }
}

/** The runs of a ring's edges that no span covers. They reach the spans' end points. */
function unspannedStretches({ numbers, spans }: Coordinates): number[][] {
  const count = numbers.length / 2;
  const isCovered = new Uint8Array(count);
  for (const { start, end } of spans) isCovered.fill(1, start / 2, end / 2 - 1);
  // The edge that closes the ring is part of a cut if spans hold both its ends.
  isCovered[count - 1] = Number(
    spans.some(({ start }) => start === 0) && spans.some(({ end }) => end === numbers.length),
  );
  const stretches: number[][] = [];
  for (let edge = 0; edge < count; edge++) {
    const next = 2 * ((edge + 1) % count);
    if (
      isCovered[edge] ||
      (numbers[next] === numbers[2 * edge] &&
        numbers[next + 1] === numbers[2 * edge + 1] &&
        next === 0)
    )
      continue;
    if (edge === 0 || isCovered[edge - 1]) stretches.push(numbers.slice(2 * edge, 2 * edge + 2));
    stretches[stretches.length - 1].push(numbers[next], numbers[next + 1]);
  }
  return stretches;
}
