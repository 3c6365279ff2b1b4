import { createReadStream, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join, normalize } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const TYPES = {
  '.html': 'text/html;charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.json': 'application/json',
  '.mapml': 'text/mapml',
};

export function sendFile(folder, request, response) {
  const path = join(
    folder,
    normalize(decodeURIComponent(new URL(request.url, 'http://localhost').pathname)).replace(
      /[/\\]$/,
      '/index.html',
    ),
  );
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (size === undefined)
    return response.writeHead(request.url === '/favicon.ico' ? 204 : 404).end();
  const [, start, end] = /bytes=(\d+)-(\d+)/.exec(request.headers.range ?? '')?.map(Number) ?? [];
  response.writeHead(end ? 206 : 200, {
    'content-type': TYPES[extname(path)] ?? 'application/octet-stream',
    'access-control-allow-origin': '*',
  });
  return createReadStream(path, end ? { start, end } : {}).pipe(response);
}

/** Serves a folder on loopback. `handle` may answer a request itself, by returning something truthy. */
export async function serve(folder = ROOT, handle = () => false) {
  // Some tests send a whole page in the address.
  const server = createServer(
    { maxHeaderSize: 2 ** 20 },
    async (request, response) =>
      (await handle(request, response)) || sendFile(folder, request, response),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
