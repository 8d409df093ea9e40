import assert from 'node:assert/strict';
// The expected values are model-labelled, from RFC 8288.
import cases from '../../fixtures/link-headers.json';
import { runCli } from '../../support/cli';

describe('pagewalk links', () => {
  for (const sample of cases) {
    it(`prints as JSON: ${sample.name}`, async () => {
      const { code, stdout } = await runCli(['links', '--json', '--base', sample.base, ...sample.lines]);
      const { links, next, problems } = JSON.parse(stdout);
      const found = links.map(({ rel, target }: Record<string, string>) => [rel, target]);
      assert.deepEqual(sample.linksAtLeast ? found.slice(0, sample.links.length) : found, sample.links);
      assert.deepEqual([code, next], [0, sample.next]);
      if (sample.problem !== null) assert.equal(problems.length > 0, sample.problem);
      for (const problem of problems)
        for (const key of ['code', 'message', 'start', 'end']) assert.ok(key in problem, key);
      if (sample.context) assert.equal(links[0].context, sample.context);
      if (sample.attributes) {
        const attributes = Object.entries(sample.attributes).map(([name, value]) => ({ name, value }));
        assert.deepEqual(links[0].attributes, attributes);
      }
    });
  }

  it('prints a line for each link, and problems on stderr', async () => {
    const { stdout, stderr } = await runCli(['links', '</a>; rel=first; title="A", /b; rel=next']);
    assert.equal(stdout, 'first  /a  title="A"\nnext   /b\n');
    assert.match(stderr, /^[a-z-]+ at 28: /);
  });
});

describe('a link set', () => {
  it('keeps the language of title*', async () => {
    const { stdout } = await runCli([
      'links',
      `</2>; rel=next; title*=UTF-8'de'n%C3%A4chste`,
      '--format',
      'linkset',
    ]);
    assert.deepEqual(JSON.parse(stdout).linkset[0].next[0]['title*'], [{ value: 'nächste', language: 'de' }]);
  });
});
