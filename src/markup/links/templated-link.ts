import type { Box } from '../../geometry/box.js';
import type { Coverage, ZoomRange } from '../../crs/extent.js';
import type { Projection } from '../../crs/projection.js';
import {
  ABSOLUTE_SYSTEMS,
  AXES,
  cornersToPcrs,
  hullToPcrs,
  systemOfAxis,
} from '../../crs/systems.js';
import { clamp, numberAttribute } from '../../support/numbers.js';
import { warn } from '../../support/warnings.js';
import { IMPLIED } from './implied.js';
import { ownGrids } from './own-grids.js';
import { keyword, readVariable, type Variable } from './inputs.js';
import { writtenBox, type Metas, type WrittenBounds } from '../meta.js';
import { baseOf } from '../documents/origin.js';
import { variableNames, type Template } from './template.js';
import { relOf } from '../tree.js';

const TEMPLATED_RELS = ['tile', 'image', 'features', 'query'] as const;
export type TemplatedRel = (typeof TEMPLATED_RELS)[number];

/** Stands in for the `tref` of a link whose tiles are all drawn by script. */
export const BLANK_TEMPLATE = 'mapmltemplatedtileplaceholder';

/** A `map-link` in an extent, as plain data. */
export interface TemplatedLink extends Coverage {
  rel: TemplatedRel;
  type: string;
  /** Missing if there is nothing to request. */
  template?: Template;
  /** The bounds of its inputs, which tile requests stay inside. */
  inputBounds?: WrittenBounds;
  /** The zoom input's `max`, if it has one. */
  maxDataZoom?: number;
  step: number;
}

export function isTemplated(element: Element): boolean {
  return (
    element.localName === 'map-link' &&
    (TEMPLATED_RELS as readonly string[]).includes(relOf(element))
  );
}

export function coverageOfBounds(
  { box, system, zoom }: WrittenBounds,
  projection: Projection,
  defaultZoom = 0,
): { box: Box; hull: Box } {
  const frame = { projection, zoom: zoom ?? defaultZoom };
  const hull = hullToPcrs(box, system, frame);
  const corners = cornersToPcrs(box, system, frame);
  return { box: corners.every(Number.isFinite) ? corners : hull, hull };
}

/** Reads a link with its sibling inputs. One that cannot be used is reported, and gives undefined. */
export function readTemplatedLink(
  link: Element,
  siblings: readonly Element[],
  metas: Metas,
  projection: Projection,
): TemplatedLink | undefined {
  const rel = relOf(link) as TemplatedRel;
  const text = link.getAttribute('tref')?.trim().replace(BLANK_TEMPLATE, '') ?? '';
  const inputs = siblings.filter(
    ({ localName }) => localName === 'map-input' || localName === 'map-select',
  );
  const used: Element[] = [];
  const variables: [string, Variable][] = [];
  for (const name of variableNames(text)) {
    const input = inputs.find((candidate) => candidate.getAttribute('name') === name);
    if (!input && IMPLIED.test(name) && (rel === 'tile' || ownGrids.has(link.parentElement!))) {
      variables.push([name, { type: 'implied', name }]);
      continue;
    }
    if (!input) {
      const names = inputs.map((candidate) => candidate.getAttribute('name')).join(', ') || 'none';
      warn(
        link,
        `{${name}} has no input; expected a <map-input> or <map-select> with name="${name}" in the same extent (found: ${names})`,
      );
      return undefined;
    }
    const variable = readVariable(input);
    const problem = typeof variable === 'string' ? variable : impossibleUse(variable, rel);
    if (problem) return void warn(input, problem);
    used.push(input);
    variables.push([name, variable as Variable]);
  }
  if (!text && (rel === 'features' || rel === 'query'))
    return void warn(link, 'it has no tref; expected a URL template');

  const zoomInput = inputs.find((input) => keyword(input, 'type') === 'zoom');
  const inputBounds = readInputBounds(used, numberAttribute(zoomInput, 'value') ?? 0);
  const bounds = inputBounds ?? metas.extent;
  return {
    rel,
    type: keyword(link, 'type') || 'image/*',
    template: text
      ? { text, base: baseOf(link), variables, tms: rel === 'tile' && link.hasAttribute('tms') }
      : undefined,
    ...(bounds
      ? coverageOfBounds(bounds, projection, metas.zoom?.value)
      : { box: projection.bounds }),
    inputBounds,
    zooms: readZooms(zoomInput, metas, projection),
    maxDataZoom: numberAttribute(zoomInput, 'max'),
    step: Math.max(1, Math.floor(numberAttribute(zoomInput, 'step') ?? 1)),
  };
}

function impossibleUse(variable: Variable, rel: TemplatedRel): string | undefined {
  if (variable.type !== 'location' || rel === 'query') return undefined;
  const { axis, position } = variable;
  const system = systemOfAxis(axis);
  if (system === 'tilematrix' && rel === 'tile') return undefined;
  if (!system || system === 'tilematrix') {
    return `axis="${axis}" cannot be used by a rel="${rel}" link; expected ${rel === 'tile' ? 'column, row, ' : ''}easting, northing, longitude or latitude`;
  }
  const namesAnEdge = AXES[system][0] === axis ? /(left|right)$/ : /^(top|bottom)/;
  return namesAnEdge.test(position)
    ? undefined
    : `axis="${axis}" needs a position in a rel="${rel}" link; expected top-left, top-right, bottom-left or bottom-right`;
}

function readInputBounds(inputs: Element[], zoom: number): WrittenBounds | undefined {
  const rangeOn = (axis: string): number[] | undefined =>
    inputs
      .filter((input) => keyword(input, 'axis') === axis)
      .map((input) => [numberAttribute(input, 'min'), numberAttribute(input, 'max')])
      .findLast((range): range is number[] => !range.includes(undefined));
  for (const system of ABSOLUTE_SYSTEMS) {
    const [horizontal, vertical] = AXES[system].map(rangeOn);
    if (horizontal && vertical)
      return {
        system,
        zoom,
        box: writtenBox([horizontal[0], vertical[0], horizontal[1], vertical[1]], system),
      };
  }
  return undefined;
}

function readZooms(input: Element | undefined, { zoom }: Metas, projection: Projection): ZoomRange {
  const level = (value: number): number => clamp(Math.round(value), 0, projection.maxZoom);
  const [min, max] = [numberAttribute(input, 'min'), numberAttribute(input, 'max')];
  const minZoom = level(zoom?.min ?? min ?? 0);
  const maxZoom = level(zoom?.max ?? max ?? Infinity);
  return {
    minZoom,
    maxZoom,
    minNativeZoom: level(min ?? minZoom),
    maxNativeZoom: level(max ?? maxZoom),
  };
}
