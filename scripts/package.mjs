import { buildBundles } from './build/bundles.mjs';
import { packageVsix } from './build/vsix.mjs';
import { ensureDependencies } from './setup/dependencies.mjs';
import { runScript } from './setup/run-script.mjs';

await runScript(async () => {
  await ensureDependencies();
  await buildBundles();
  await packageVsix();
});
