import { command } from './page.js';

export const OTHER_ORIGIN = await command('other-origin');

async function control(action, parameters) {
  return (
    await fetch('/mock-control', {
      method: 'POST',
      body: JSON.stringify({ action, ...parameters }),
    })
  ).json();
}

const pathOf = (url) => url.replace(/^https?:\/\/[^/]+/, '');

/** A folder on the mock server that no other test uses. */
export function folder() {
  return `/mock/${Math.random().toString(36).slice(2)}/`;
}

/** Has the server answer every URL that starts with `prefix`. `bytes` may stand in for `body`. */
export async function reply(prefix, { bytes, ...route }) {
  await control('define', {
    prefix: pathOf(prefix),
    ...route,
    base64: bytes && btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')),
  });
  return prefix;
}

/** A new URL with this reply. */
export const served = (route, name = '') =>
  reply(folder() + name, typeof route === 'string' ? { body: route } : route);

/** A new folder in which every URL is a plain image of one colour. */
export const imageFolder = (color, route = {}) =>
  served({ png: { color: [...color, 255].slice(0, 4) }, ...route });

export const log = (prefix) => control('log', { prefix: pathOf(prefix) });

/** What follows `prefix` in each request that the server has seen. */
export const requests = async (prefix) =>
  (await log(prefix)).map(({ url }) => url.slice(pathOf(prefix).length));

export const arrival = (prefix, count = 1) => control('wait', { prefix: pathOf(prefix), count });
export const abandonment = (prefix, count = 1) =>
  control('wait', { prefix: pathOf(prefix), count, aborted: true });
export const release = (prefix) => control('release', { prefix: pathOf(prefix) });
