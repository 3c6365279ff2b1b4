/** Debian's MapServer, run as CGI. */
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { onPath } from './browser.mjs';

const mapserv = onPath(['mapserv']);
assert.ok(mapserv, 'These tests need MapServer: apt-get install cgi-mapserver');

/** Answers a request. `variables` are those of CGI that say what was asked, and of which configuration. */
export async function runMapServer(request, response, variables) {
  const [host, port] = request.headers.host.split(':');
  const env = {
    REQUEST_METHOD: 'GET',
    SERVER_NAME: host,
    SERVER_PORT: port,
    HTTP_ACCEPT: request.headers.accept,
    ...variables,
  };
  const { stdout } = await promisify(execFile)(mapserv, {
    env,
    encoding: 'buffer',
    maxBuffer: 2 ** 28,
  });
  const split = stdout.indexOf('\r\n\r\n');
  const head = stdout.subarray(0, split);
  return response
    .writeHead(Number(/status: (\d+)/i.exec(head)?.[1] ?? 200), {
      'content-type': /content-type: (.*)/i.exec(head)[1],
    })
    .end(stdout.subarray(split + 4));
}
