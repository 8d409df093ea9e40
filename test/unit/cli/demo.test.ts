import assert from 'node:assert/strict';
import { runCli, spawnCli } from '../../support/cli';
import { serve } from '../../support/server';

describe('pagewalk demo', () => {
  it('serves an API on loopback that get walks to its end, until Ctrl-C', async () => {
    const demo = spawnCli(['demo']);
    const [url] = await demo.printed(/^http:\/\/127\.0\.0\.1:\d+\/v1\/incidents\S+(?=\n)/m);
    const { code, stdout } = await runCli(['get', url]);
    assert.deepEqual([code, JSON.parse(stdout).length], [0, 1187]);

    demo.child.kill('SIGINT');
    assert.equal((await demo.result).code, process.platform === 'win32' ? null : 0);
  });

  it('says when its port is taken', async () => {
    const { port } = new URL((await serve(() => ({}))).url);
    const { code, stderr } = await runCli(['demo', '--port', port]);
    assert.equal(code, 2);
    assert.match(stderr, new RegExp(`Port ${port} cannot be used`));
  });
});
