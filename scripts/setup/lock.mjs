import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { cacheFolder } from './cache-folder.mjs';
import { isRunning } from './processes.mjs';

/**
 * Waits for the lock of this name, which all of the user's checkouts share, and returns its release.
 *
 * A contender writes a claim of its own and holds the lock if it then sees no other. Claims never share a
 * name, so clearing away a dead owner's claim cannot remove a living one's. A process never waits for
 * itself, which would be for ever.
 */
export async function acquireLock(name) {
  const folder = path.join(cacheFolder, 'locks', name);
  mkdirSync(folder, { recursive: true });
  let announced;
  for (;;) {
    const claim = `${process.pid}_${Date.now()}_${randomUUID()}`;
    const withdraw = () => rmSync(path.join(folder, claim), { force: true });
    writeFileSync(path.join(folder, claim), '');
    const [owner] = otherLivingOwners(folder);
    if (owner === undefined) {
      process.once('exit', withdraw);
      return () => {
        process.off('exit', withdraw);
        withdraw();
      };
    }
    withdraw();
    if (owner !== announced) console.error(`Waiting for process ${owner} to release the ${name} lock.`);
    announced = owner;
    await delay(300 + Math.random() * 400);
  }
}

export async function withLock(name, work) {
  const release = await acquireLock(name);
  try {
    return await work();
  } finally {
    release();
  }
}

function otherLivingOwners(folder) {
  // After a reboot, an old claim's process id may belong to some other program.
  const bootTime = Date.now() - os.uptime() * 1000;
  return readdirSync(folder)
    .filter((claim) => !claim.startsWith(`${process.pid}_`))
    .flatMap((claim) => {
      const [pid, claimedAt] = claim.split('_').map(Number);
      if (claimedAt > bootTime && isRunning(pid)) return [pid];
      rmSync(path.join(folder, claim), { force: true });
      return [];
    });
}
