import assert from 'node:assert/strict';
import { type Each, type WalkRequest, requestFor } from '../../../src/core/requests/request';
import { runCli } from '../../support/cli';
import { startApp } from '../../support/panel-host';
import { type Handler, type Reply, numbered, serve } from '../../support/server';
import { exported, idsOf, itemsOf, startWalk } from '../../support/walks';
import { assertWhole, walked } from '../verdict/apis';

const under = (options: Partial<Each> = {}): Each => ({ ...requestFor('/lists/{{item:id}}'), ...options });
const rowsOf = (parent: number, count: number) =>
  numbered(count).map(({ id }) => ({ id: `${parent}-${id}` }));

/** `count` parents at the root, and what `child` answers for each. */
function family(count: number, child: (parent: number, query: URLSearchParams) => Reply): Handler {
  return ({ path, query }) =>
    path === '/' ? { body: numbered(count) } : child(Number(path.split('/')[2]), query);
}

describe('a walk with children, as a whole', () => {
  const limits: [string, Reply][] = [
    ['a 429', { status: 429, headers: { 'retry-after': '7200' } }],
    [
      'a 403 that `skip` names',
      {
        status: 403,
        headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '7200' },
        body: { message: 'API rate limit exceeded' },
      },
    ],
  ];
  for (const [name, refusal] of limits) {
    it(`pauses at a long rate limit that comes as ${name}, and goes on after it`, async () => {
      let isLimited = true;
      const api = family(43, (parent) => (isLimited && parent > 2 ? refusal : { body: rowsOf(parent, 3) }));
      const { walk, requests } = await walked('/', api, { each: under({ skip: [403] }) });
      const { complete, reason, canGoOn } = walk.verdict;
      assert.deepEqual([complete, reason, canGoOn, requests.length], [false, 'rate-limited', true, 4]);
      isLimited = false;
      await walk.followAll();
      assert.deepEqual([walk.verdict.confirmed, walk.itemCount], [true, 129]);
    });
  }

  it('stops its requests when the disk is full, and says so', async function () {
    if (process.platform === 'win32') this.skip();
    const { url, requests } = await serve(family(93, (parent) => ({ body: rowsOf(parent, 603) })));
    const { code, stderr } = await runCli(['get', url, '--each', '/lists/{{item:id}}'], { maxFileKb: 64 });
    assert.deepEqual([code, /disk is full/.test(stderr), requests.length < 20], [3, true, true], stderr);
  });

  it('walks only the children of the parents that an item limit leaves', async () => {
    const { url, requests } = await serve(family(93, (parent) => ({ body: rowsOf(parent, 3) })));
    const walk = startWalk({ url, each: under({ as: 'rows' }) });
    await walk.followAll({ maxItems: 2 });
    assert.deepEqual([await idsOf(walk), walk.verdict.reason, requests.length], [[1, 2], 'max-items', 3]);
  });

  it('does not pause at the page limit before the pages that the user agreed to', async () => {
    const { url } = await serve(family(13, (parent) => ({ body: rowsOf(parent, 3) })));
    const reasons = [];
    for (const agreedPages of [0, 12]) {
      const walk = startWalk({ url, each: under() }, { limits: { maxPages: 5 } });
      await walk.followAll({ agreedPages });
      reasons.push(walk.verdict.complete || walk.verdict.reason);
    }
    assert.deepEqual(reasons, ['page-limit', true]);
  });

  it("keeps an each's own delay between its requests", async () => {
    const times: number[] = [];
    const api = family(3, (parent) => (times.push(performance.now()), { body: rowsOf(parent, 3) }));
    await walked('/', api, { parallel: 3, each: under({ delayMs: 120 }) });
    assert.ok(times[2] - times[0] >= 200, String(times));
  });

  it('probes a longer child after one that had exactly one full page', async () => {
    const counts = [20, 45, 3];
    const api = family(3, (parent, query) => ({
      body: rowsOf(parent, counts[parent - 1])
        .slice((Number(query.get('page') ?? 1) - 1) * 20)
        .slice(0, 20),
    }));
    assertWhole(
      await walked('/', api, { each: under() }),
      counts.flatMap((count, at) => rowsOf(at + 1, count)),
    );
  });

  it('gives its credentials to a level that comes back from another origin', async () => {
    const other = await serve(() => ({ body: numbered(1) }));
    const home = await serve(family(2, (parent) => ({ body: rowsOf(parent, 3) })));
    const each = under({
      url: `${other.url}/{{item:id}}`,
      each: under({ url: `${home.url}/lists/{{item:id}}` }),
    });
    await startWalk({ url: home.url, auth: { type: 'bearer', token: 'home-token' }, each }).followAll();
    assert.deepEqual(
      [home, other].map(({ requests }) => [...new Set(requests.map(({ headers }) => headers.authorization))]),
      [['Bearer home-token'], [undefined]],
    );
  });

  it('refuses by name an option that cannot differ for its children', () => {
    assert.throws(
      () => startWalk({ url: 'http://127.0.0.1:1/', each: under({ otherOrigin: 'anonymous' }) }),
      /`other_origin` cannot differ/,
    );
  });

  it('keeps its `each` in a snapshot', async () => {
    const api = family(2, (parent) => ({ body: rowsOf(parent, 3) }));
    const { walk } = await walked('/', api, { each: under({ include: ['id'] }) });
    const { url, include } = JSON.parse(await exported(walk, 'snapshot')).written.each;
    assert.deepEqual([url, [include].flat()], ['/lists/{{item:id}}', ['id']]);
  });

  it('takes a corrected token inside `each` on Resume in the panel', async () => {
    const home = await serve(() => ({ body: numbered(3) }));
    const other = await serve(({ path, headers }) =>
      path === '/1' || headers.authorization === 'Bearer new-token'
        ? { body: rowsOf(Number(path.slice(1)), 3) }
        : { status: 401 },
    );
    const form = (token: string): WalkRequest => ({
      ...requestFor(home.url),
      each: under({ url: `${other.url}/{{item:id}}`, auth: { type: 'bearer', token } }),
    });
    const panel = startApp().open();
    await panel.start(form('old-token'));
    await panel.act('followAll');
    panel.session.replaceForm(form('new-token'), undefined);
    await panel.act('resume');
    const { verdict, itemCount } = panel.session.result!.record;
    assert.deepEqual(
      [
        verdict.confirmed,
        itemCount,
        home.requests.length,
        other.requests.filter(({ path }) => path === '/1').length,
      ],
      [true, 9, 1, 1],
    );
  });
});

describe('children in XML', () => {
  const album = (parent: number, count: number): Reply => {
    const songs = rowsOf(parent, count).map(({ id }) => `<entry id="${id}" title="t"/>`);
    return {
      headers: { 'content-type': 'text/xml' },
      body: `<reply ok="1"><album id="a${parent}" name="n" year="1999">${songs.join('')}</album></reply>`,
    };
  };
  for (const counts of ['310', '301', '130', '103', '031', '013']) {
    it(`have one shape with ${[...counts].join(', ')} records`, async () => {
      for (const items of [undefined, 'reply.album.entry']) {
        const api = family(3, (parent) => album(parent, Number(counts[parent - 1])));
        const { walk, standing } = await walked('/', api, { each: under({ items }) });
        assert.deepEqual(
          [standing, (await itemsOf(walk)).map((item) => JSON.parse(item)['@id'])],
          ['complete', [...counts].flatMap((count, at) => rowsOf(at + 1, Number(count)).map(({ id }) => id))],
        );
      }
    });
  }
});
