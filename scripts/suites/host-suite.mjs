import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { wantsDesktop } from '../editor/editor-choice.mjs';
import { desktopExecutable, shellWord } from '../editor/platforms.mjs';
import { createProfile } from '../editor/profile.mjs';
import { cacheFolder } from '../setup/cache-folder.mjs';
import { withLock } from '../setup/lock.mjs';
import { projectRoot } from '../setup/project-root.mjs';

/** Runs test files inside the extension host, and resolves to the editor's exit status. */
export async function runHostSuite({ files, grep, env, scratch }) {
  const { runTests, TestRunFailedError } = await import('@vscode/test-electron');
  const transcript = path.join(scratch, 'transcript.txt');
  const options = {
    extensionDevelopmentPath: projectRoot,
    extensionTestsPath: await bundleSuite(files, scratch),
    extensionTestsEnv: { ...env, PAGEWALK_TEST_GREP: grep, PAGEWALK_TEST_TRANSCRIPT: transcript },
  };
  try {
    return await (wantsDesktop(process.platform !== 'linux') ? onDesktop : onNpmBuild)(runTests, options);
  } catch (error) {
    if (error instanceof TestRunFailedError) return error.code ?? error.signal;
    throw error;
  } finally {
    if (existsSync(transcript)) process.stdout.write(readFileSync(transcript));
  }
}

function onNpmBuild(runTests, options) {
  return runTests({
    ...options,
    vscodeExecutablePath: path.join(projectRoot, 'scripts/editor/test-launcher.mjs'),
  });
}

async function onDesktop(runTests, options) {
  const { downloadAndUnzipVSCode } = await import('@vscode/test-electron');
  const named = await downloadAndUnzipVSCode({ cachePath: path.join(cacheFolder, 'desktop') });
  const word = (text) => shellWord(text, process.platform);
  return withLock('editor', () => {
    const { workspace, userData, extensions, remove } = createProfile();
    return runTests({
      ...options,
      vscodeExecutablePath: desktopExecutable(named, process.platform, existsSync),
      extensionDevelopmentPath: word(options.extensionDevelopmentPath),
      extensionTestsPath: word(options.extensionTestsPath),
      launchArgs: [
        word(workspace),
        `--user-data-dir=${word(userData)}`,
        `--extensions-dir=${word(extensions)}`,
      ],
    }).finally(remove);
  });
}

/** The bundle lies inside the project, so it finds node_modules and shares the extension's `vscode` object. */
async function bundleSuite(files, folder) {
  const { build } = await import('esbuild');
  const outfile = path.join(folder, 'suite.js');
  const loads = files.map((file) => `require(${JSON.stringify(file)});`).join('\n');
  await build({
    stdin: {
      contents: `exports.run = () => require('./test/editor/index.ts').runSuite(() => {\n${loads}\n});`,
      resolveDir: projectRoot,
    },
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20',
    packages: 'external',
    logLevel: 'silent',
  });
  return outfile;
}
