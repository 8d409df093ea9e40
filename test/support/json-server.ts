import { once } from 'node:events';
import type { Server } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { afterTest } from './cleanup';

/** Serves `data` with the real json-server until the test ends, and gives its origin. */
export async function startJsonServer(data: object): Promise<string> {
  const { create, defaults, router } = createRequire(__filename)('json-server');
  const server: Server = create()
    .use(defaults({ logger: false }), router(data))
    .listen(0, '127.0.0.1');
  afterTest(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
