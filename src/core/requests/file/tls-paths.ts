import { homedir } from 'node:os';
import { resolve } from 'node:path';
import type { TlsOptions } from '../../http/tls';

/** Makes the paths that a file names absolute. A path may be a variable, so this comes after resolving. */
export function tlsRelativeTo(folder: string, tls: TlsOptions): TlsOptions {
  const result = { ...tls };
  for (const key of ['ca', 'cert', 'key'] as const) {
    const path = tls[key]?.replace(/^~(?=[/\\])/, () => homedir());
    if (path && !path.startsWith('{{')) result[key] = resolve(folder, path);
  }
  return result;
}
