import os from 'node:os';
import path from 'node:path';

function userCache() {
  if (process.platform === 'darwin') return path.join(os.homedir(), 'Library', 'Caches');
  if (process.platform === 'win32') return process.env.LOCALAPPDATA || os.homedir();
  return process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache');
}

/** Outside the checkout, so that every clone shares one 600 MB editor. */
export const cacheFolder = path.resolve(process.env.PAGEWALK_CACHE || path.join(userCache(), 'pagewalk'));
