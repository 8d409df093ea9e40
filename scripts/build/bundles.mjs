import { run } from '../setup/processes.mjs';

export function buildBundles() {
  return run(process.execPath, ['esbuild.js']);
}
