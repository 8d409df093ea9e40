import { homedir } from 'node:os';
import { resolve } from 'node:path';
import type { TlsOptions } from '../../http/tls';
import type { Each } from '../request';

/** A path that begins with a variable is left as it is. */
export function mapTlsPaths(tls: TlsOptions, change: (path: string) => string): TlsOptions {
  const result = { ...tls };
  for (const key of ['ca', 'cert', 'key'] as const) {
    const path = tls[key];
    if (path && !path.startsWith('{{')) result[key] = change(path);
  }
  return result;
}

/** Makes the paths absolute. Windows copies a path in quotes. */
export function tlsRelativeTo(folder: string, tls: TlsOptions): TlsOptions {
  return mapTlsPaths(tls, (path) =>
    resolve(
      folder,
      path
        .trim()
        .replace(/^"(.*)"$/, '$1')
        .replace(/^~(?=[/\\])/, () => homedir()),
    ),
  );
}

/** The same for every level of a request. */
export function withTlsRelativeTo<Level extends Each>(folder: string, request: Level): Level {
  const { tls, each } = request;
  return {
    ...request,
    ...(tls && { tls: tlsRelativeTo(folder, tls) }),
    ...(each && { each: withTlsRelativeTo(folder, each) }),
  };
}
