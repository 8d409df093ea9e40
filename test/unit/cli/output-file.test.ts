import assert from 'node:assert/strict';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../support/cleanup';
import { runCli } from '../../support/cli';
import { numbered, serve } from '../../support/server';

describe('an output file that cannot be replaced at the end', () => {
  it('leaves the finished export beside it, names that, and exits 3', async () => {
    const cwd = temporaryFolder();
    const { url } = await serve(() => (mkdirSync(join(cwd, 'out.json')), { body: numbered(3) }));
    const { code, stderr } = await runCli(['get', url, '-o', 'out.json'], { cwd });
    const kept = /The whole result is in (out\.\w+\.json)\./.exec(stderr)![1];
    assert.deepEqual([code, JSON.parse(readFileSync(join(cwd, kept), 'utf8'))], [3, numbered(3)]);
  });
});
