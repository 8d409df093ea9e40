import { exitStatusOf } from '../setup/processes.mjs';

/** Runs test files in a mocha process of their own, and resolves to its exit status. */
export function runMocha({ files, grep, env }, args = []) {
  return exitStatusOf(
    process.execPath,
    [
      'node_modules/mocha/bin/mocha.js',
      ...['--reporter', './scripts/suites/counting-reporter.js'],
      // A socket left open by a failed test must not hang the run.
      '--exit',
      ...(grep ? [`--grep=${grep}`] : []),
      ...args,
      ...files,
    ],
    { env: { ...process.env, ...env } },
  );
}
