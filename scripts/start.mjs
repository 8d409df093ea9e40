import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { buildBundles } from './build/bundles.mjs';
import { packageVsix, vsixPath } from './build/vsix.mjs';
import { wantsDesktop } from './editor/editor-choice.mjs';
import { isDesktopCode, shellWord } from './editor/platforms.mjs';
import { createProfile, writeFiles } from './editor/profile.mjs';
import { startServer } from './editor/server.mjs';
import { cacheFolder } from './setup/cache-folder.mjs';
import { ensureCodeServer } from './setup/code-server.mjs';
import { ensureDependencies } from './setup/dependencies.mjs';
import { withLock } from './setup/lock.mjs';
import { findOnPath, run } from './setup/processes.mjs';
import { projectRoot } from './setup/project-root.mjs';
import { runScript } from './setup/run-script.mjs';

/** The marker file activates the extension, and the setting has it open the demo. */
const demoWorkspace = {
  '.pagewalk-demo': '',
  '.vscode/settings.json': JSON.stringify({ 'pagewalk.demo.openOnStart': true }, null, 2),
};

async function openDesktop(code) {
  if (!code) throw new Error('There is no `code` on PATH. Unset PAGEWALK_EDITOR to use the npm build.');
  // The window outlives this script, so its folder cannot be a temporary one.
  const workspace = path.join(cacheFolder, 'pagewalk-demo');
  writeFiles(workspace, demoWorkspace);
  const args = ['--new-window', `--extensionDevelopmentPath=${projectRoot}`, workspace];
  // On Windows `code` is a batch file, which only a shell can run.
  const shell = process.platform === 'win32';
  const quote = (word) => shellWord(word, process.platform);
  await run(quote(code), args.map(quote), { shell });
  console.log('Opened VS Code with Pagewalk and its demo.');
}

async function serveNpmBuild() {
  await packageVsix();
  await ensureCodeServer();
  const profile = createProfile({ files: demoWorkspace });
  process.once('exit', profile.remove);
  const password = randomBytes(12).toString('hex');
  const port = Number(process.env.PAGEWALK_PORT ?? 0);
  // The lock covers only the start: an editor left open must not hold up every test run.
  const server = await withLock('editor', () =>
    startServer(profile, { vsix: vsixPath, password, port, args: ['--disable-workspace-trust'] }),
  );

  console.log(`
VS Code is running with Pagewalk and its demo. Open it in a browser:

  Address:  ${server.url}
  Password: ${password}

Ctrl+C stops it, and deletes its scratch workspace.`);

  let stopped = false;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      stopped = true;
      server.stop();
    });
  }
  await server.exited;
  if (!stopped) throw new Error(`The editor ended unexpectedly. It printed:\n${server.log()}`);
}

await runScript(async () => {
  const code = findOnPath('code');
  const desktop = wantsDesktop(isDesktopCode(code, process.platform, process.env));
  await ensureDependencies();
  await buildBundles();
  await (desktop ? openDesktop(code) : serveNpmBuild());
});
