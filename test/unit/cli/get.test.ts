import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../support/cleanup';
import { runCli, spawnCli } from '../../support/cli';
import { chain, closedPort, linkedPages, numbered, serve } from '../../support/server';

describe('pagewalk get', () => {
  it('prints all items as one array, tells the verdict on stderr, and leaves no file behind', async () => {
    const { url } = await serve(linkedPages(numbered(23), 5));
    const folder = temporaryFolder();
    const { code, stdout, stderr } = await runCli(['get', url], { env: { TMPDIR: folder, TEMP: folder } });
    assert.deepEqual([code, JSON.parse(stdout), readdirSync(folder)], [0, numbered(23), []]);
    assert.match(stderr, /5 pages, 23 items, complete/);
  });

  it('prints one item a line as JSON Lines, with numbers as they were written', async () => {
    const { url } = await serve(
      chain({ body: '[{\n "id": 9007199254740993\n}]' }, { body: '[{"id":1.10}]' }),
    );
    const { code, stdout } = await runCli(['get', url, '--format', 'jsonl']);
    assert.deepEqual([code, stdout], [0, '{"id":9007199254740993}\n{"id":1.10}\n']);
  });

  it('sends my method, headers and body', async () => {
    const { url, requests } = await serve(() => ({ body: [] }));
    await runCli(['get', url, '-X', 'put', '-H', 'X-A: 1', '-H', 'X-B: b:c', '-d', '{"q":"é"}']);
    const [{ method, headers, body }] = requests;
    assert.deepEqual(
      [method, headers['x-a'], headers['x-b'], headers['content-type'], body],
      ['PUT', '1', 'b:c', 'application/json', '{"q":"é"}'],
    );
  });

  it('writes the items and the report to files', async () => {
    const { url } = await serve(linkedPages(numbered(5), 2));
    const cwd = temporaryFolder();
    const { code, stdout } = await runCli(['get', url, '-o', 'items.json', '--report', 'report.json'], {
      cwd,
    });
    const read = (name: string) => JSON.parse(readFileSync(join(cwd, name), 'utf8'));
    assert.deepEqual([code, stdout, readdirSync(cwd).sort()], [0, '', ['items.json', 'report.json']]);
    assert.deepEqual(read('items.json'), numbered(5));
    const { complete, pages, items, strategy, stop } = read('report.json');
    assert.deepEqual(
      [complete, pages, items, strategy, stop.reason],
      [true, 3, 5, 'link_header', 'no-next-link'],
    );
  });

  it('keeps an earlier result when nothing could be fetched', async () => {
    const cwd = temporaryFolder();
    writeFileSync(join(cwd, 'items.json'), '[1]');
    const { code } = await runCli(['get', await closedPort(), '-o', 'items.json'], { cwd });
    assert.deepEqual(
      [code, readFileSync(join(cwd, 'items.json'), 'utf8'), readdirSync(cwd)],
      [1, '[1]', ['items.json']],
    );
  });

  for (const [flag, value, items, pages] of [
    ['--max-pages', '1', 2, 1],
    ['--max-pages', '3', 6, 3],
    ['--max-items', '4', 4, 2],
    ['--max-items', '5', 5, 3],
    ['--max-items', '9', 9, 5],
  ] as const) {
    it(`exits 0 at ${flag} ${value}, and fetches no page beyond it`, async () => {
      const { url, requests } = await serve(linkedPages(numbered(10), 2));
      const { code, stdout, stderr } = await runCli(['get', url, flag, value]);
      assert.deepEqual([code, JSON.parse(stdout), requests.length], [0, numbered(items), pages]);
      assert.match(stderr, /incomplete\. Stopped at your limit/);
    });
  }

  it('exits 1 with an empty array when the first page fails', async () => {
    const { url } = await serve(() => ({ status: 401, body: { detail: 'Invalid API key.' } }));
    const { code, stdout, stderr } = await runCli(['get', url]);
    assert.deepEqual([code, JSON.parse(stdout)], [1, []]);
    assert.match(stderr, /Page 1 answered 401: Invalid API key/);
  });

  it('exits 2 when a certificate file or the proxy cannot be used', async () => {
    const url = (await closedPort()).replace('http', 'https');
    for (const [flag, value, message] of [
      ['--cacert', 'absent.pem', /absent\.pem cannot be read/],
      ['--proxy', 'ftp://127.0.0.1', /proxy is not an http/],
    ] as const) {
      const { code, stderr } = await runCli(['get', url, flag, value]);
      assert.equal(code, 2);
      assert.match(stderr, message);
    }
  });

  it('exits 3 with the items so far when a later page fails', async () => {
    const { url } = await serve(chain({ body: numbered(2) }, { status: 404 }));
    const { code, stdout, stderr } = await runCli(['get', url]);
    assert.deepEqual([code, JSON.parse(stdout)], [3, numbered(2)]);
    assert.match(stderr, /incomplete\. Page 2 answered 404/);
  });

  it("keeps a server's control characters from the terminal", async () => {
    const { url } = await serve(() => ({ status: 400, body: { message: 'No\x1b[2Jpe' } }));
    const { stderr } = await runCli(['get', url]);
    assert.match(stderr, /400: No/);
    assert.ok(!stderr.includes('\x1b'));
  });

  // Windows cannot send a signal that a process may catch.
  for (const signal of process.platform === 'win32' ? [] : (['SIGINT', 'SIGTERM'] as const)) {
    it(`ends the document and exits 3 on ${signal === 'SIGINT' ? 'Ctrl-C' : signal}`, async () => {
      const pages = linkedPages(numbered(10), 2);
      const { url } = await serve((request) =>
        request.query.get('page') === '3' ? undefined : pages(request),
      );
      const cli = spawnCli(['get', url]);
      await cli.printed(/"id":4/);
      cli.child.kill(signal);
      const { code, stdout, stderr } = await cli.result;
      assert.deepEqual([code, JSON.parse(stdout)], [3, numbered(4)]);
      assert.match(stderr, /was stopped/);
    });
  }

  it('stops quietly when the reader closes the pipe', async () => {
    const pages = linkedPages(numbered(500), 1);
    const { url, requests } = await serve(async (request) => {
      if (request.query.get('page') === '2') {
        await cli.printed(/"id":1/);
        cli.child.stdout.destroy();
      }
      return pages(request);
    });
    const cli = spawnCli(['get', url]);
    const { code, stderr } = await cli.result;
    assert.deepEqual([code, stderr], [0, '']);
    assert.ok(requests.length < 500);
  });
});
