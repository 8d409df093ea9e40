import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { withLock } from './lock.mjs';
import { npm } from './processes.mjs';
import { projectRoot } from './project-root.mjs';

/** Runs `npm ci` unless node_modules already matches the lock file. Import packages only after this. */
export function ensureDependencies() {
  return withLock('dependencies', async () => {
    if (dependenciesAreCurrent()) return;
    console.error('Installing dependencies with npm ci.');
    await npm(['ci', '--include=dev', '--ignore-scripts']);
  });
}

function dependenciesAreCurrent() {
  // npm writes this record last, so an interrupted install has none.
  const record = 'node_modules/.package-lock.json';
  if (!existsSync(path.join(projectRoot, record))) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn('package-lock.json'))
    .filter(([folder, { optional }]) => folder !== '' && !optional)
    .every(
      ([folder, { version }]) =>
        installed[folder]?.version === version && existsSync(path.join(projectRoot, folder, 'package.json')),
    );
}

function packagesIn(lockFile) {
  return JSON.parse(readFileSync(path.join(projectRoot, lockFile), 'utf8')).packages;
}
