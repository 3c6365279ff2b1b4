/** An MQTT feed from a real broker. */
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { after, test } from 'node:test';
import mqtt from 'mqtt';
import { feedPage, holds, showsFault } from '../support/feeds.mjs';
import { inlinePages, useBrowser } from '../support/pages.mjs';
import { ROOT, serve } from '../support/static-server.mjs';

const server = await serve(ROOT, inlinePages);
const folder = mkdtempSync(`${tmpdir()}/mapml-mosquitto-`);
const open = useBrowser();

async function freePort() {
  const spare = await serve();
  spare.close();
  return new URL(spare.origin).port;
}

const [plain, sockets] = [await freePort(), await freePort()];
writeFileSync(`${folder}/passwords`, '');
chmodSync(`${folder}/passwords`, 0o600);
execFileSync('mosquitto_passwd', ['-b', `${folder}/passwords`, 'map', 'open:sesame']);
writeFileSync(
  `${folder}/mosquitto.conf`,
  [
    `user ${userInfo().username}`,
    `password_file ${folder}/passwords`,
    `listener ${plain} 127.0.0.1`,
    `listener ${sockets} 127.0.0.1`,
    'protocol websockets',
    'socket_domain ipv4',
    '',
  ].join('\n'),
);

let broker;
async function startBroker() {
  broker = spawn('mosquitto', ['-c', `${folder}/mosquitto.conf`], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  let log = '';
  await new Promise((resolve, reject) => {
    broker.stderr.on('data', (text) => / running/.test((log += text)) && resolve());
    broker.on('error', reject).on('exit', () => reject(new Error(log)));
  });
}
await startBroker();
after(() => {
  broker.kill();
  server.close();
  rmSync(folder, { recursive: true });
});

async function publish(topic, value) {
  const client = await mqtt.connectAsync(`mqtt://127.0.0.1:${plain}`, {
    username: 'map',
    password: 'open:sesame',
  });
  await client.publishAsync(topic, value ? JSON.stringify(value) : '', { qos: 1, retain: true });
  await client.endAsync();
}

const feed = (password) =>
  `type="mqtt" src="ws://map:${encodeURIComponent(password)}@127.0.0.1:${sockets}" topic="bus/+, tram/#"`;

test('it hears its topics under a strict policy, and again after the broker restarts', async (context) => {
  await publish('bus/1', { lat: 0, lon: 1 });
  await publish('ferry/1', { lat: 0, lon: 9 });
  const page = await feedPage(open, server, context, feed('open:sesame'));
  await holds(page, 'bus/1 1');
  await publish('tram/a/b', { id: 'T', lat: 0, lon: 2 });
  await publish('bus/1', { lat: 0, lon: 3 });
  await holds(page, 'bus/1 3', 'T 2');
  await publish('bus/1');
  await holds(page, 'T 2');
  assert.deepEqual(page.messages, []);

  broker.kill();
  await Promise.all([once(broker, 'exit'), showsFault(page, true)]);
  await startBroker();
  await publish('bus/2', { lat: 0, lon: 4 });
  await Promise.all([holds(page, 'T 2', 'bus/2 4'), showsFault(page, false)]);
});

test('a refusal is passed on', async (context) => {
  const page = await feedPage(open, server, context, feed('wrong'));
  await showsFault(page, true);
  assert.match(page.messages.join(), /could not connect.*[Nn]ot authori/);
});
