/** Real mouse, keyboard and touch input. A place is `[x, y]` on the page, or an element. */
import { afterTest, command } from './page.js';

const send = (...steps) => command('input', steps);

export function positionOf(place) {
  if (Array.isArray(place)) return place;
  place.scrollIntoView({ block: 'nearest' });
  const { left, top, width, height } = place.getBoundingClientRect();
  return [left + width / 2, top + height / 2];
}

/** The pointer is moved off the map after the test, so that the next one does not start hovered. */
function mouse(...steps) {
  afterTest(() => send(['mouse', 'move', 790, 590]));
  return send(...steps.map((step) => ['mouse', ...step]));
}

export const hover = (place) => mouse(['move', ...positionOf(place)]);
export const click = (place, options = {}) => mouse(['click', ...positionOf(place), options]);
export const rightClick = (place) => click(place, { button: 'right' });
export const wheel = (place, deltaY) =>
  mouse(['move', ...positionOf(place)], ['wheel', { deltaY }]);

/** Drags and comes to a stop before letting go, so that nothing is flung. */
export async function drag(from, to, options = {}) {
  await mouse(
    ['move', ...positionOf(from)],
    ['down', options],
    ['move', ...positionOf(to), { steps: 4 }],
  );
  await standStill();
  await mouse(['up', options]);
}

function standStill() {
  return new Promise((resolve) => setTimeout(resolve, 100));
}

/** Presses keys in turn. `Shift+Tab` holds Shift. */
export function press(...keys) {
  return send(
    ...keys.flatMap((combination) => {
      const [key, ...held] = combination.split(/\+(?=.)/).reverse();
      // Firefox's protocol knows the space bar only by its character.
      return [
        ...held.map((name) => ['keyboard', 'down', name]),
        ['keyboard', 'press', key === 'Space' ? ' ' : key],
        ...held.map((name) => ['keyboard', 'up', name]),
      ];
    }),
  );
}

/** Tabs into an element from just before it, as a keyboard user arrives. */
export async function tabInto(element) {
  const start = Object.assign(document.createElement('span'), { tabIndex: -1 });
  element.before(start);
  start.focus({ preventScroll: true });
  await press('Tab');
  start.remove();
}

export const type = (text) => send(['keyboard', 'type', text]);

export async function holding(key, action) {
  await send(['keyboard', 'down', key]);
  await action();
  await send(['keyboard', 'up', key]);
}

export function touch(kind, ...places) {
  return command('cdp', [
    'Input.dispatchTouchEvent',
    {
      type: `touch${kind}`,
      touchPoints: places.map(positionOf).map(([x, y], id) => ({ x, y, id })),
    },
  ]);
}

export async function tap(place) {
  await touch('Start', place);
  await touch('End');
}

/** Moves fingers in a straight line. Each argument is `[from, to]`. */
export async function swipe(...fingers) {
  const paths = fingers.map((ends) => ends.map(positionOf));
  await touch('Start', ...paths.map(([from]) => from));
  for (const fraction of [0.25, 0.5, 0.75, 1])
    await touch(
      'Move',
      ...paths.map(([from, to]) =>
        from.map((value, axis) => value + (to[axis] - value) * fraction),
      ),
    );
  await standStill();
  await touch('End');
}

/** The role, name and states of everything that a screen reader is told of. */
export async function accessibilityTree() {
  const { nodes } = await command('cdp', ['Accessibility.getFullAXTree', {}]);
  return nodes
    .filter(({ ignored }) => !ignored)
    .map(({ role, name, properties = [] }) => ({
      role: role?.value,
      name: name?.value,
      ...Object.fromEntries(properties.map((p) => [p.name, p.value.value])),
    }));
}
