import assert from 'node:assert/strict';
import type { ServerResponse } from 'node:http';
import { Dice } from '../../../src/demo/dice';
import { type Dialect, dialects, invented } from '../../support/dialects';
import { type Handler, type Reply, numbered, serve } from '../../support/server';
import { type RequestLike, itemsOf, startWalk } from '../../support/walks';
import { LOGIN_PAGE, begin, cutShort, reloaded, scroll } from './rigs';

const WALKS = 500;
const AT_ONCE = 40;
const SEED = process.env.PAGEWALK_SEED ?? 'faults';

/** `answer` lets the API do its work, so a fault that calls it strikes after a cursor has advanced. */
type Fault = (answer: () => Promise<Reply>, response: ServerResponse) => Promise<Reply | void>;

const refusal =
  (reply: Reply): Fault =>
  async () =>
    reply;
const inPlaceOfAnswer =
  (reply: Reply): Fault =>
  (answer) =>
    answer().then(() => reply);

const faults: Record<string, Fault> = {
  429: refusal({ status: 429, headers: { 'retry-after': '0.01' } }),
  'long 429': refusal({ status: 429, headers: { 'retry-after': '3600' } }),
  403: refusal({ status: 403, headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '0' } }),
  401: refusal({ status: 401, body: { message: 'Expired' } }),
  ...Object.fromEntries(
    [202, 408, 500, 502, 503, 504].map((status) => [status, inPlaceOfAnswer({ status })]),
  ),
  login: inPlaceOfAnswer(LOGIN_PAGE),
  'error in 200': inPlaceOfAnswer({ body: { error: 'Internal error' } }),
  'empty 200': inPlaceOfAnswer({ body: '' }),
  reset: (answer, response) => answer().then(() => void response.destroy()),
  silence: (answer) => answer().then(() => {}),
  stall: async (answer, response) => void begin(await answer(), response),
  cut: async (answer, response) => cutShort(await answer(), response),
};

const scrolls = [3, 5, 12].flatMap((count) =>
  (['link', 'body'] as const).map((by): Dialect => ({
    name: `a constant cursor in the ${by}, over ${count} items`,
    request: { path: '/items' },
    handler: () => scroll(numbered(count), by),
    items: numbered(count).map((item) => JSON.stringify(item)),
  })),
);
const apis = [...dialects, ...invented, ...scrolls, ...scrolls, ...scrolls];

function unreliable(healthy: Handler, dice: Dice, struck: string[]): Handler {
  const percent = dice.between(10, 45);
  return (request, response) => {
    const names = Object.keys(faults);
    const name = dice.between(1, 100) <= percent ? names[dice.between(0, names.length - 1)] : undefined;
    struck.push(name ?? 'ok');
    if (!name) return healthy(request, response);
    return faults[name](async () => (await healthy(request, response))!, response);
  };
}

async function faultyWalk(index: number): Promise<{ complete: boolean; strategy?: string; wrong?: string }> {
  const { name, request, pagination, handler, items } = apis[index % apis.length];
  const dice = new Dice(`${SEED} ${index}`);
  const struck: string[] = [];
  const server = await serve(unreliable(handler(), new Dice(`${SEED} server ${index}`), struck));
  const { path, ...rest } = request;
  let walk = startWalk(
    { ...rest, url: server.url + path, pagination, parallel: dice.between(0, 1) ? 4 : 1 } as RequestLike,
    { limits: { retries: dice.between(0, 2), timeoutSeconds: 1 } },
  );
  await walk.follow();
  for (let resumes = dice.between(0, 3); resumes > 0 && !walk.outcome.complete; resumes--) {
    if (dice.between(0, 1)) walk = await reloaded(walk);
    await walk.follow();
  }

  const { complete, message } = walk.outcome;
  const got = await itemsOf(walk);
  const right = got.every((item, at) => item === items[at]) && (!complete || got.length === items.length);
  walk.store.remove();
  await server.close();
  return {
    complete,
    strategy: walk.plan.candidates.at(0)?.pagination.strategy,
    wrong: right ? undefined : `${index}, ${name}: ${got.length}/${items.length} after ${struck}. ${message}`,
  };
}

describe('random faults', () => {
  it(`leave each of ${WALKS} walks complete with exactly the right items, or incomplete with a prefix`, async () => {
    const results: Awaited<ReturnType<typeof faultyWalk>>[] = [];
    let started = 0;
    await Promise.all(
      Array.from({ length: AT_ONCE }, async () => {
        while (started < WALKS) results.push(await faultyWalk(started++));
      }),
    );
    assert.deepEqual(
      results.flatMap(({ wrong }) => wrong ?? []),
      [],
    );

    const whole = results.filter(({ complete }) => complete).length;
    console.log(`      ${whole} complete, ${WALKS - whole} incomplete`);
    for (const style of ['link_header', 'next_url', 'cursor', 'offset', 'page']) {
      const outcomes = results.filter(({ strategy }) => strategy === style).map(({ complete }) => complete);
      assert.deepEqual(new Set(outcomes), new Set([true, false]), style);
    }
  }).timeout(180_000);
});
