import { spawn } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { projectRoot } from './project-root.mjs';

/** Runs a program without a shell, on this terminal, and resolves to its exit code or signal. */
export function exitStatusOf(program, args, options = {}) {
  return new Promise((resolve, reject) => {
    spawn(program, args, { cwd: projectRoot, stdio: 'inherit', ...options })
      .on('error', reject)
      .on('exit', (code, signal) => resolve(code ?? signal));
  });
}

export async function run(program, args, options) {
  const status = await exitStatusOf(program, args, options);
  if (status !== 0) throw new Error(`${[program, ...args].join(' ')} ended with ${status}.`);
}

/** Runs npm's own script, because the `npm` on a Windows PATH is a batch file that needs a shell. */
export function npm(args, options) {
  const nodeFolder = path.dirname(process.execPath);
  const script = [
    process.env.npm_execpath,
    path.join(nodeFolder, 'node_modules/npm/bin/npm-cli.js'),
    path.join(nodeFolder, '../lib/node_modules/npm/bin/npm-cli.js'),
  ].find((file) => file?.endsWith('npm-cli.js') && existsSync(file));
  const quietly = [...args, '--no-audit', '--no-fund', '--no-update-notifier', '--loglevel=error'];
  return script ? run(process.execPath, [script, ...quietly], options) : run('npm', quietly, options);
}

export function findOnPath(name) {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .filter(Boolean)
    .flatMap((folder) => endings.map((ending) => path.join(folder, name + ending)))
    .find((file) => existsSync(file) && statSync(file).isFile());
}

export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return error.code === 'EPERM';
  }
}
