import assert from 'node:assert/strict';
import { followable } from '../../src/core/links/followable';
import { readLinks } from '../../src/core/links/read';
import { demoEndpoints } from '../../src/demo/endpoints';
import type { Incident } from '../../src/demo/incident-data';
import { startDemo, type Demo } from '../../src/demo/server';

const INCIDENTS = '/v1/incidents/secrets';
const ISSUES = '/repos/acme/web-app/issues';

describe('the demo API', () => {
  let demo: Demo;
  before(async () => (demo = await startDemo()));
  after(() => demo.close());

  async function get(path: string) {
    const response = await fetch(new URL(path, demo.url));
    const text = await response.text();
    const { links, problems } = readLinks([response.headers.get('link') ?? ''], response.url);
    assert.deepEqual(problems, []);
    return {
      status: response.status,
      headers: response.headers,
      text,
      items: JSON.parse(text) as Incident[],
      rels: links.map(({ rel }) => rel).join(' '),
      link: (rel: string) => followable(links, rel)?.target,
    };
  }

  async function walk(path: string | undefined) {
    const pages = [];
    for (; path; path = pages[pages.length - 1].link('next')) pages.push(await get(path));
    return { pages, items: pages.flatMap(({ items }) => items) };
  }

  it('lists its endpoints on loopback, and says that they are made up', async () => {
    const { notice, endpoints } = JSON.parse((await get('/')).text);
    assert.match(demo.url, /^http:\/\/127\.0\.0\.1:\d+$/);
    assert.match(notice, /demo.*made up/);
    assert.deepEqual(
      endpoints.map(({ url }: { url: string }) => url),
      demoEndpoints.map(({ path }) => demo.url + path),
    );
  });

  it('pages 1,187 incidents by cursor, with only next and prev', async () => {
    const { pages, items } = await walk(demoEndpoints[0].path);
    assert.deepEqual([items.length, new Set(items.map(({ id }) => id)).size], [1187, 1187]);
    assert.deepEqual(
      pages.map(({ rels }) => rels),
      ['next', ...Array(10).fill('next prev'), 'prev'],
    );
    assert.match(pages[0].link('next')!, /\?cursor=cD0\w+%3D%3D&per_page=100$/);
    assert.ok(items.some(({ share_url }) => share_url));
    assert.equal((await get(pages[11].link('prev')!)).text, pages[10].text);
  });

  it('gives 20 incidents by default and 100 at most', async () => {
    for (const [query, size] of [
      ['', 20],
      ['?per_page=500', 100],
      ['?per_page=x', 20],
    ] as const) {
      const { items, headers } = await get(INCIDENTS + query);
      assert.deepEqual([items.length, headers.get('x-per-page')], [size, String(size)]);
    }
  });

  it('sends an empty Link header with a one-page result', async () => {
    const { items, headers } = await get(`${INCIDENTS}?date_before=2024-01-10`);
    assert.ok(items.length > 0);
    assert.equal(headers.get('link'), '');
  });

  it('keeps filters and ordering from page to page', async () => {
    const { pages, items } = await walk(
      `${INCIDENTS}?status=TRIGGERED&severity=critical,high&ordering=-risk_score&per_page=50`,
    );
    const scores = items.map(({ risk_score }) => risk_score);
    assert.ok(pages.length > 1);
    assert.ok(
      items.every(({ status, severity }) => status === 'TRIGGERED' && /critical|high/.test(severity)),
    );
    assert.deepEqual(
      scores,
      scores.toSorted((a, b) => b - a),
    );
    assert.equal(new Set(items.map(({ id }) => id)).size, items.length);
  });

  it('explains a bad request, still labelled as a demo', async () => {
    for (const [path, expected] of [
      [`${INCIDENTS}?cursor=nonsense`, 404],
      [`${INCIDENTS}?severity=dire`, 400],
      [`${INCIDENTS}?date_after=soon`, 400],
      [`${INCIDENTS}?ordering=luck`, 400],
      ['/nowhere', 404],
    ] as const) {
      const { status, headers, text } = await get(path);
      assert.equal(status, expected, path);
      assert.ok(JSON.parse(text).detail);
      assert.match(headers.get('x-pagewalk-demo')!, /made up/);
    }
    assert.equal((await fetch(demo.url + INCIDENTS, { method: 'DELETE' })).status, 405);
  });

  it('pages issues by number, with 64-bit ids written exactly', async () => {
    const { pages, items } = await walk(`${ISSUES}?per_page=100`);
    assert.equal(items.length, 243);
    assert.deepEqual(
      pages.map(({ rels }) => rels),
      ['next last', 'prev next last first', 'prev first'],
    );
    assert.match(pages[2].text, /"id":9007199254740993,/);
    assert.equal((await get(`${ISSUES}?page=99`)).text, '[]');
  });

  it('says when its port is taken', async () => {
    await assert.rejects(startDemo(Number(new URL(demo.url).port)), { code: 'EADDRINUSE' });
  });

  it('stops answering once closed', async () => {
    const other = await startDemo();
    await (await fetch(other.url)).text();
    await other.close();
    await assert.rejects(fetch(other.url));
  });
});
