import { AXES, systemOfAxis } from '../../crs/systems.js';
import { childrenNamed, nameIn } from '../tree.js';

/** What one `{name}` in a URL template stands for. */
export type Variable =
  | { type: 'zoom' | 'width' | 'height' }
  | { type: 'value'; value: string }
  | { type: 'implied'; name: string }
  | { type: 'location'; axis: string; units: string; position: string; rel: string };

const INPUT_TYPES = ['zoom', 'location', 'width', 'height', 'hidden'];
const ALL_AXES = [...new Set(Object.values(AXES).flat())];

export function keyword(element: Element, name: string): string {
  return element.getAttribute(name)?.trim().toLowerCase() ?? '';
}

/** The variable that a `map-input` or `map-select` defines, or a sentence on why it defines none. */
export function readVariable(element: Element): Variable | string {
  if (element.localName === 'map-select')
    return { type: 'value', value: optionValue(selectedOption(element)) };
  const type = keyword(element, 'type');
  if (type === 'zoom' || type === 'width' || type === 'height') return { type };
  if (type === 'hidden') return { type: 'value', value: element.getAttribute('value') ?? '' };
  if (type !== 'location') return `type="${type}" is unknown; expected ${INPUT_TYPES.join(', ')}`;
  const axis = keyword(element, 'axis');
  if (!ALL_AXES.includes(axis)) return `axis="${axis}" is unknown; expected ${ALL_AXES.join(', ')}`;
  return {
    type,
    axis,
    units: keyword(element, 'units'),
    position: keyword(element, 'position'),
    rel: keyword(element, 'rel'),
  };
}

/** Why an input fails `checkValidity()`, if it does. */
export function validationMessage(input: Element): string | undefined {
  if (!input.getAttribute('name')) return 'it has no name';
  const variable = readVariable(input);
  if (typeof variable === 'string') return variable;
  if (variable.type === 'value' && !variable.value) return 'a hidden input needs a value';
  if (variable.type !== 'location') return undefined;
  const { axis, units } = variable;
  const system = systemOfAxis(axis);
  // Tile edges are asked for as easting or northing "in" the tile matrix.
  const allowed = system
    ? ['', system, ...(variable.position ? ['tilematrix', 'pcrs', 'gcrs'] : [])]
    : ['map', 'tile'];
  return allowed.includes(units)
    ? undefined
    : `axis="${axis}" does not go with units="${units}"; expected ${system ?? 'map or tile'}`;
}

export function optionsOf(select: Element): Element[] {
  return childrenNamed(select, 'map-option');
}

/** As in HTML: the last option marked `selected`, else the first that is not disabled. */
export function selectedOption(select: Element): Element | undefined {
  const options = optionsOf(select);
  return (
    options.findLast((option) => option.hasAttribute('selected')) ??
    options.find((option) => !option.hasAttribute('disabled'))
  );
}

export function selectOption(select: Element, chosen: Element | undefined): void {
  for (const option of optionsOf(select)) option.toggleAttribute('selected', option === chosen);
}

export function optionValue(option: Element | undefined): string {
  return option?.getAttribute('value') ?? nameIn(option);
}
