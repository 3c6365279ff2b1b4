import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { publicNames } from '../support/public-names.mjs';
import { ROOT } from '../support/static-server.mjs';

test('every name that has been released is still there', async () => {
  const released = JSON.parse(readFileSync(`${ROOT}test/fixtures/released-names.json`));
  const present = await publicNames(`${ROOT}dist`);
  const missing = Object.entries(released).flatMap(([kind, names]) =>
    names.filter((name) => !present[kind]?.includes(name)).map((name) => `${kind}: ${name}`),
  );
  assert.deepEqual(missing, []);
});
