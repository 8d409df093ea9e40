import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../support/cleanup';
import { type RunningCli, runCli, spawnCli } from '../../support/cli';
import { type Handler, linkedPages, numbered, serve } from '../../support/server';

async function commandFor(api: Handler, path = '/') {
  const server = await serve(api);
  const cwd = temporaryFolder();
  const run = (...flags: string[]) => runCli(['get', server.url + path, ...flags], { cwd });
  return { ...server, cwd, run };
}

describe('--resume with other options', () => {
  it('does not go on with --carry from pages that came without it', async () => {
    const { run } = await commandFor(linkedPages(numbered(23), 5), '/?state=open');
    await run('--resume', 'kept', '--max-pages', '3');
    const { code, stderr } = await run('--resume', 'kept', '--carry', 'state');
    assert.deepEqual([code, /--restart/.test(stderr)], [2, true], stderr);
  });

  it('keeps no secret of a login that the server repeats, whatever its field is called', async () => {
    const secret = 'Zq81xKp0Lm44Tt';
    const { url, cwd } = await commandFor(({ path }) => ({
      body:
        path === '/login' ? { token: 'session-token' } : { items: numbered(3), next: `?page=2&s=${secret}` },
    }));
    const auth = {
      type: 'login',
      request: { url: `${url}/login`, body: { licence: secret } },
      token_path: 'token',
    };
    writeFileSync(join(cwd, 'a.json'), JSON.stringify({ url, auth }));
    await runCli(['get', 'a.json', '--resume', 'kept', '--max-pages', '1'], { cwd });
    const kept = readFileSync(join(cwd, 'kept/pagewalk-resume.log'), 'utf8');
    assert.deepEqual([kept.includes('page=2'), kept.includes(secret)], [true, false]);
  });

  it('goes on with a scroll that was paused between requests', async () => {
    const left = numbered(14);
    const { run } = await commandFor(() => ({ body: { scroll: 'x81k2m9', items: left.splice(0, 4) } }));
    const flags = ['--resume', 'kept', '--strategy', 'cursor', '--next-path', 'scroll', '--param', 'scroll'];
    await run(...flags, '--max-pages', '2');
    const { code, stdout } = await run(...flags);
    assert.deepEqual([code, JSON.parse(stdout)], [0, numbered(14)]);
  });

  it('does not advise going on where only a new start can help', async () => {
    const api = linkedPages(numbered(23), 5);
    const { run } = await commandFor((request) =>
      request.query.has('page') ? { status: 410 } : api(request),
    );
    assert.doesNotMatch((await run()).stderr, /--resume/);
  });

  for (const signal of ['SIGHUP', 'SIGKILL'] as const) {
    it(`leaves no unfinished output after ${signal}`, async function () {
      if (process.platform === 'win32') this.skip();
      const api = linkedPages(numbered(23), 5);
      let victim: RunningCli | undefined;
      const { url, cwd, run } = await commandFor((request) =>
        request.query.get('page') === '3' && victim ? void victim.child.kill(signal) : api(request),
      );
      const flags = ['-o', 'out.json', '--resume', 'kept'];
      victim = spawnCli(['get', `${url}/`, ...flags], { cwd });
      await victim.result;
      victim = undefined;
      await run(...flags);
      assert.deepEqual(
        [
          readdirSync(cwd).filter((name) => name !== 'kept'),
          JSON.parse(readFileSync(join(cwd, 'out.json'), 'utf8')),
        ],
        [['out.json'], numbered(23)],
      );
    });
  }

  it('ends its output as a valid document when the folder is full', async function () {
    if (process.platform === 'win32') this.skip();
    const { url, cwd } = await commandFor(linkedPages(numbered(301), 1));
    const { code, stdout, stderr } = await runCli(['get', url, '--resume', 'kept'], { cwd, maxFileKb: 16 });
    const items = JSON.parse(stdout);
    assert.deepEqual(
      [code, items, /cannot be kept in kept/.test(stderr)],
      [3, numbered(items.length), true],
      stderr,
    );
  });
});

describe('--verify with other options', () => {
  /** At the user's own size it loses an item. */
  const api: Handler = ({ query }) => {
    const [size, page] = [Number(query.get('limit')), Number(query.get('page'))];
    const all = numbered(27).filter(({ id }) => size !== 8 || id !== 9);
    return { body: { has_more: page * size < all.length, items: all.slice((page - 1) * size, page * size) } };
  };

  it("gives a snapshot the report's verdict", async () => {
    const { run } = await commandFor(api, '/?page=1&limit=8');
    const { code, stdout } = await run('--verify', '--format', 'snapshot');
    const { complete, confirmed } = JSON.parse(stdout);
    assert.deepEqual([code, complete, confirmed], [3, false, false]);
  });

  it('says so, and fails, where a limit left nothing whole to verify', async () => {
    const { run } = await commandFor(api, '/?page=1&limit=8');
    const { code, stderr } = await run('--verify', '--max-items', '12');
    assert.deepEqual([code, /was not verified/.test(stderr)], [3, true], stderr);
  });
});
