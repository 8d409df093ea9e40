import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { cacheFolder } from './cache-folder.mjs';
import { withLock } from './lock.mjs';

/**
 * Returns the cache's folder of this name, first having `install` fill it if it is absent. The folder gets
 * its name only once it is whole, so an interrupted install is simply done again.
 */
export async function cachedInstall(name, install) {
  const folder = path.join(cacheFolder, name);
  if (existsSync(folder)) return folder;
  await withLock(name, async () => {
    if (existsSync(folder)) return;
    console.error(`Installing ${name} into ${cacheFolder}. This is done once, and can take a few minutes.`);
    const staging = await freshStagingFolder(name);
    // Without a manifest, npm would install into whichever parent folder has one.
    await writeFile(path.join(staging, 'package.json'), '{ "private": true }\n');
    await install(staging);
    await rename(staging, folder);
  });
  return folder;
}

/** Never reuses a folder: the npm of an interrupted install may still be writing to it. */
async function freshStagingFolder(name) {
  const parent = path.join(cacheFolder, 'partial', name);
  await mkdir(parent, { recursive: true });
  for (const leftover of await readdir(parent)) {
    await rm(path.join(parent, leftover), { recursive: true, force: true }).catch(() => {});
  }
  return mkdtemp(parent + path.sep);
}
