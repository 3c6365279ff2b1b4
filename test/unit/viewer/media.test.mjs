import { it } from 'node:test';
import { MapMediaQueryList } from '../../../src/viewer/media.js';
import { expect } from '../support.mjs';

it('a media list is held by its viewer only while it has listeners', () => {
  const watchers = new Set();
  let matches = false;
  const list = new MapMediaQueryList('', () => matches, watchers);
  const heard = [];
  const listener = (event) => heard.push(event.matches);
  const sizeAfter = (action) => (action(), watchers.size);
  const flip = () => ((matches = !matches), watchers.forEach((check) => check()));
  const stop = new AbortController();
  expect([
    watchers.size,
    sizeAfter(() => list.addEventListener('change', listener)),
    sizeAfter(() => list.removeEventListener('change', listener)),
    sizeAfter(() => list.addEventListener('change', listener, { once: true })),
    sizeAfter(flip),
    sizeAfter(() => list.addEventListener('change', listener, { signal: stop.signal })),
    sizeAfter(flip),
    sizeAfter(() => stop.abort()),
  ]).to.eql([0, 1, 0, 1, 0, 1, 1, 0]);
  expect(heard).to.eql([true, false]);
});
