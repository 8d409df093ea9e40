import { chromium } from 'playwright-core';
import { ensureBrowser } from '../setup/browser.mjs';
import { ensureCodeServer } from '../setup/code-server.mjs';
import { acquireLock } from '../setup/lock.mjs';
import { createProfile } from './profile.mjs';
import { startServer } from './server.mjs';

const browserArguments = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--no-proxy-server',
  '--disable-gpu',
  '--disable-quic',
];

/**
 * Starts an editor on a clean profile, and a blank browser page to open it in. Editors take turns, because
 * two at once on a small machine make each other's tests time out.
 * @param {{
 *   profile?: Parameters<typeof createProfile>[0],
 *   server: Parameters<typeof startServer>[1],
 *   context?: import('playwright-core').BrowserContextOptions,
 * }} options
 */
export async function startHeadlessEditor(options) {
  await ensureCodeServer();
  const executable = await ensureBrowser();

  const undoSteps = [await acquireLock('editor')];
  const stop = async () => {
    while (undoSteps.length > 0) await undoSteps.pop()();
  };
  try {
    const profile = createProfile(options.profile);
    process.once('exit', profile.remove);
    undoSteps.push(profile.remove);
    const server = await startServer(profile, options.server);
    undoSteps.push(server.stop);
    const browser = await chromium.launch({ ...executable, args: browserArguments });
    undoSteps.push(() => browser.close());
    const context = await browser.newContext({ locale: 'en-US', ...options.context });
    return { profile, server, page: await context.newPage(), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
