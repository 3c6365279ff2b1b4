/**
 * Lists the names that a build offers to pages and programs. At a release, record them with
 * `node test/support/public-names.mjs dist > test/fixtures/released-names.json`.
 */
import { readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { launchChrome } from './browser.mjs';
import { inlinePages, inlineUrl } from './pages.mjs';
import { serve } from './static-server.mjs';

/** Runs in the page. Members are read from the real classes, whatever the manifest says. */
async function namesInPage() {
  const tags = [];
  const define = customElements.define.bind(customElements);
  customElements.define = (tag, ...rest) => (tags.push(tag), define(tag, ...rest));
  const [main, crs] = await Promise.all(['/mapml.js', '/crs.js'].map((path) => import(path)));
  const isOurs = (prototype) => !/\[native code\]/.test(prototype.constructor);
  const membersOf = (prototype) =>
    isOurs(prototype)
      ? [...Object.getOwnPropertyNames(prototype), ...membersOf(Object.getPrototypeOf(prototype))]
      : [];
  const isPublic = (name) => !/^constructor$|Callback$/.test(name);
  return {
    elements: tags,
    'exports of mapml.js': Object.keys(main),
    'exports of crs.js': Object.keys(crs),
    'members of M': Object.keys(window.M),
    'members of MapML': Object.keys(window.MapML),
    ...Object.fromEntries(
      tags.map((tag) => [
        `members of ${tag}`,
        membersOf(customElements.get(tag).prototype).filter(isPublic),
      ]),
    ),
  };
}

/** Attributes, events and parts count only if they are both documented and in the code. */
function namesInFiles(dist) {
  const read = (name) => readFileSync(join(dist, name), 'utf8');
  const code = readdirSync(dist)
    .filter((name) => name.endsWith('.js'))
    .map(read)
    .join('\n');
  const words = new Set(code.match(/[\w-]+/g));
  const inCode = (names) => names.filter((name) => words.has(name));
  const elements = JSON.parse(read('custom-elements.json'))
    .modules.flatMap(({ declarations = [] }) => declarations)
    .filter(({ tagName }) => tagName);
  const parts = elements
    .flatMap(({ cssParts = [] }) => cssParts)
    .flatMap(({ name, description }) => [
      name,
      ...(description.match(/(?<=`)[a-z-]+(?=`)/g) ?? []),
    ]);
  const listed = (kind) =>
    elements
      .filter((element) => element[kind])
      .map((element) => [
        `${kind} of ${element.tagName}`,
        inCode(element[kind].map(({ name }) => name)),
      ]);
  return {
    ...Object.fromEntries([...listed('attributes'), ...listed('events')]),
    parts: inCode(parts),
    'custom properties': [...words].filter((word) => /^--map-[a-z-]*[a-z]$/.test(word)),
  };
}

/** @returns Sorted lists of names, by what they are. */
export async function publicNames(dist) {
  const server = await serve(resolve(dist), inlinePages);
  const browser = await launchChrome();
  try {
    const page = await browser.newPage();
    await page.goto(inlineUrl(server.origin, '<!doctype html>'));
    const lists = { ...(await page.evaluate(namesInPage)), ...namesInFiles(dist) };
    return Object.fromEntries(
      Object.entries(lists).map(([kind, names]) => [kind, [...new Set(names)].sort()]),
    );
  } finally {
    await browser.close();
    server.close();
  }
}

if (process.argv[1] === import.meta.filename)
  console.log(JSON.stringify(await publicNames(process.argv[2])));
