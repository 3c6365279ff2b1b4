/** Finds a browser for the tests and the benchmark, installing one if it can. */
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  Browser,
  detectBrowserPlatform,
  getInstalledBrowsers,
  install,
  resolveBuildId,
} from '@puppeteer/browsers';
import puppeteer from 'puppeteer-core';

const NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'chrome.exe',
];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];
const cacheDir = fileURLToPath(new URL('../../node_modules/.cache/browsers', import.meta.url));
const isRoot = process.getuid?.() === 0;

export function onPath(names) {
  return names
    .flatMap((name) =>
      (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)),
    )
    .find(existsSync);
}

async function installChrome() {
  if (isRoot && onPath(['apt-get'])) {
    console.log('Installing Chromium with apt-get…');
    for (const words of [
      ['update'],
      ['install', '-y', '--no-install-recommends', 'chromium', 'fonts-dejavu-core'],
    ]) {
      execFileSync('apt-get', words, {
        stdio: 'inherit',
        env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
      });
    }
    return onPath(NAMES);
  }
  console.log('Downloading Chrome for Testing…');
  const buildId = await resolveBuildId(Browser.CHROME, detectBrowserPlatform(), 'stable');
  return (await install({ browser: Browser.CHROME, buildId, cacheDir })).executablePath;
}

export async function findChrome() {
  const chosen = process.env.CHROME_PATH;
  if (chosen && !existsSync(chosen))
    throw new Error(`CHROME_PATH is ${chosen}, and there is no such file.`);
  const found =
    chosen ||
    onPath(NAMES) ||
    USUAL_PLACES.find(existsSync) ||
    (await getInstalledBrowsers({ cacheDir }))[0]?.executablePath;
  try {
    return found ?? (await installChrome());
  } catch (error) {
    throw new Error(
      'The tests need Chrome or Chromium, and could not install one. Run "sudo apt-get install chromium" (Debian), ' +
        '"brew install --cask google-chrome" (macOS) or "winget install Google.Chrome" (Windows), or set CHROME_PATH to its executable.',
      { cause: error },
    );
  }
}

export async function chromeOptions() {
  return {
    executablePath: await findChrome(),
    headless: true,
    args: [
      // Software WebGL draws the same pixels on every machine.
      '--use-angle=swiftshader',
      '--enable-unsafe-swiftshader',
      '--force-color-profile=srgb',
      '--lang=en-US',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-quic',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
      ...(isRoot ? ['--no-sandbox'] : []),
    ],
  };
}

export async function launchChrome({ moreArgs = [], ...extra } = {}) {
  const options = await chromeOptions();
  return puppeteer.launch({ ...options, args: [...options.args, ...moreArgs], ...extra });
}
