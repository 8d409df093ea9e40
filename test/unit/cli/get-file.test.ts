import assert from 'node:assert/strict';
import { temporaryFolder } from '../../support/cleanup';
import { runCli } from '../../support/cli';
import { folderWith } from '../../support/folder-with';
import { linkedPages, numbered, serve } from '../../support/server';

describe('pagewalk get with a file', () => {
  it('walks a request file in UTF-16, with the .env beside it before the one in my folder', async () => {
    const { url, requests } = await serve(linkedPages(numbered(5), 2));
    const text =
      '\ufeffurl: {{env:PW_BASE}}/a\r\nheaders:\r\n  X-Key: {{env:PW_KEY}}\r\npagination: { type: nav }\r\n';
    const cwd = folderWith({
      'api/a.yml': Buffer.from(text, 'utf16le'),
      'api/.env': 'PW_KEY=near',
      '.env': `PW_KEY=far\nPW_BASE=${url}`,
    });
    const { code, stdout } = await runCli(['get', 'api/a.yml'], { cwd });
    assert.deepEqual([code, JSON.parse(stdout), requests[2].headers['x-key']], [0, numbered(5), 'near']);
  });

  it('lays my flags over the file', async () => {
    const { url, requests } = await serve(() => ({ body: { a: [1], b: [2] } }));
    const file = {
      url,
      items: 'a',
      headers: { 'X-A': 1 },
      auth: { type: 'bearer', token: '{{env:PW_UNSET}}' },
    };
    const cwd = folderWith({ 'a.json': JSON.stringify(file) });
    const { stdout } = await runCli(['get', 'a.json', '--items', 'b', '-H', 'Authorization: Token mine'], {
      cwd,
    });
    const [{ headers }] = requests;
    assert.deepEqual([JSON.parse(stdout), headers.authorization, headers['x-a']], [[2], 'Token mine', '1']);
  });

  it("looks for a file's certificate beside it, and for a flag's in my folder", async () => {
    const { url } = await serve(() => ({}));
    const cwd = folderWith({ 'api/a.yaml': `url: ${url.replace('http', 'https')}\ntls: { ca: ca.pem }` });
    assert.match((await runCli(['get', 'api/a.yaml'], { cwd })).stderr, /api.ca\.pem cannot be read/);
    assert.match(
      (await runCli(['get', 'api/a.yaml', '--cacert', 'b.pem'], { cwd })).stderr,
      /(?<!api.)b\.pem cannot be read/,
    );
  });

  it('calls a missing file a bad file, and fetches a URL that ends like one', async () => {
    for (const name of ['a.pagewalk.yaml', 'api/a.json', 'a.http']) {
      const { code, stderr } = await runCli(['get', name], { cwd: temporaryFolder() });
      assert.deepEqual([code, /no such file/.test(stderr)], [2, true]);
    }
    const { url } = await serve(() => ({ body: [] }));
    assert.equal((await runCli(['get', `${url.slice('http://'.length)}/items.json`])).code, 0);
  });

  it('sends nothing while a variable is unset', async () => {
    const { url, requests } = await serve(() => ({ body: [] }));
    const cwd = folderWith({ 'a.http': `GET ${url}\nX-Key: {{$dotenv PW_TOKN}}`, '.env': 'PW_TOKEN=1' });
    const { code, stderr } = await runCli(['get', 'a.http'], { cwd });
    assert.deepEqual([code, requests], [2, []]);
    assert.match(stderr, /a\.http, line 2: The variable PW_TOKN is not set\. Did you mean "PW_TOKEN"\?/);
  });

  it('takes a secret from PAGEWALK_SECRET_<NAME>, masks it, and says so when it is missing', async () => {
    const { url, requests } = await serve(({ url }) => ({ status: 401, body: { message: `No ${url}` } }));
    const args = ['get', `${url}/?k={{secret:my-key}}`];
    assert.match((await runCli(args)).stderr, /editor.*PAGEWALK_SECRET_MY_KEY/);
    const { stderr } = await runCli(args, { env: { PAGEWALK_SECRET_MY_KEY: 'k3y9Zq81' } });
    assert.deepEqual([requests.map(({ url }) => url), stderr.includes('k3y9')], [['/?k=k3y9Zq81'], false]);
  });

  it('takes the first request of a .http file and says so, or the one that I name', async () => {
    const { url, requests } = await serve(() => ({ body: [] }));
    const cwd = folderWith({ 'a.rest': `GET ${url}/1\n###\n# @name users\nGET ${url}/2\n###\nGET ${url}/3` });
    const run = (...flags: string[]) => runCli(['get', 'a.rest', ...flags], { cwd });
    assert.match((await run()).stderr, /request 1 of 3.*--request/);
    await run('--request', 'users');
    await run('--request', '3');
    assert.match((await run('--request', 'usres')).stderr, /"users"\?/);
    assert.deepEqual(
      requests.map(({ path }) => path),
      ['/1', '/2', '/3'],
    );
  });
});
