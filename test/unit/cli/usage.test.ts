import assert from 'node:assert/strict';
import { version } from '../../../package.json';
import { temporaryFolder } from '../../support/cleanup';
import { runCli } from '../../support/cli';
import { serve } from '../../support/server';

describe('using pagewalk', () => {
  it('prints its help and its version', async () => {
    const [help, stated] = await Promise.all([runCli(['get', '--help']), runCli(['--version'])]);
    assert.deepEqual([help.code, stated.code, stated.stdout], [0, 0, `${version}\n`]);
    assert.match(help.stdout, /--max-pages N/);
  });

  for (const [line, message] of [
    ['', /Usage:/],
    ['fetch', /"fetch" is not a command/],
    ['URL', /put "get" before it/],
    ['get', /Give a URL/],
    ['get URL URL', /Give one URL/],
    ['get ftp://127.0.0.1', /Only http and https/],
    ['get URL --max-page 2', /--max-page is not an option.*--max-pages/],
    ['get URL --max-pages 0', /whole number of 1 or more/],
    ['get URL --max-items', /needs a value/],
    ['get URL -o -H X:1', /-o needs a value/],
    ['get URL --format xml', /--format takes json/],
    ['get URL -H sesame', /has no colon/],
    ['get URL --items a[', /not a path/],
    ['get URL -d @absent.json', /absent\.json/],
    ['get URL -o absent/items.json', /folder does not exist/],
    ['get URL -o a.json --report ./a.json', /name the same file/],
    ['links', /Give a Link header/],
    ['demo --port 70000', /from 0 to 65535/],
    ['demo 8080', /--port/],
  ] as const) {
    it(`exits 2 and sends nothing on: pagewalk ${line}`, async () => {
      const { url, requests } = await serve(() => ({ body: [] }));
      const args = line.replaceAll('URL', url).split(' ').filter(Boolean);
      const { code, stdout, stderr } = await runCli(args, { cwd: temporaryFolder() });
      assert.deepEqual([code, stdout, requests], [2, '', []], stderr);
      assert.match(stderr, message);
    });
  }
});
