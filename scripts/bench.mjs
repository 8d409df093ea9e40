// npm run bench -- [part of a file's path]...
import { buildBundles } from './build/bundles.mjs';
import { packageVsix } from './build/vsix.mjs';
import { ensureDependencies } from './setup/dependencies.mjs';
import { run } from './setup/processes.mjs';
import { runScript } from './setup/run-script.mjs';
import { testFiles } from './suites/test-files.mjs';

await runScript(async () => {
  const files = testFiles('bench', '.bench.ts', process.argv.slice(2));
  if (files.length === 0) throw new Error('No test/bench/*.bench.ts file matches.');
  await ensureDependencies();
  await buildBundles();
  await packageVsix();
  // A process each, so that one benchmark's heap does not weigh on the next.
  for (const file of files) await run(process.execPath, ['--require', 'tsx/cjs', file]);
});
