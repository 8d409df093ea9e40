import { breathe } from '../breathe';
import type { OriginChoice } from '../http/origins';
import { requestKey } from '../http/page-request';
import type { Parameter } from '../http/query';
import { readLinks } from '../links/read';
import type { WalkRequest } from '../requests/request';
import { type Halt, interrupted } from './halts';
import { type WalkServices, unplaced } from './loader';
import type { Fault, Fetched, Page, Placement } from './page';
import type { Extent } from './page-store';
import type { Plan } from './plan';
import { UNREAD } from './reread';
import type { Verification } from './verify';
import { Walk } from './walk';

/** With its store, all that a walk needs to go on in another process. It holds credentials, so it is kept sealed. */
export interface Checkpoint {
  request: WalkRequest;
  secrets: readonly string[];
  plan: Plan;
  origins: Record<string, OriginChoice>;
  renewed: Parameter[];
  /** The requests that reached the server without their page being kept. */
  lost: string[];
  halt?: Halt;
  verification?: Verification;
  pages: SavedPage[];
  failed?: SavedPage & { fault?: Fault; after?: number };
}

/** `facts` is where the page's `Fetched` stands in the store, as JSON. */
type SavedPage = Placement & { facts: Extent };

/** What was fetched never changes, so it is written once however often the walk is saved. */
const written = new WeakMap<Page, Extent>();

export async function checkpointOf(walk: Walk): Promise<Checkpoint> {
  const { loader, list, store, request, verification } = walk;
  const { tail, failed } = list;
  const underWay =
    walk.activity && tail?.step.kind === 'next' ? [requestKey(loader.route(tail.step.request))] : [];
  const state = {
    request,
    secrets: loader.secrets,
    plan: structuredClone(loader.plan),
    origins: loader.origins.toJSON(),
    renewed: loader.renewed,
    lost: [...loader.source.lost, ...underWay],
    halt: walk.activity ? interrupted : walk.halt,
    verification,
  };
  const save = async (page: Page): Promise<SavedPage> => {
    const { id, gapBefore, trim, provedLast, linkOverride, head, format, body, headersMs, totalMs, retries } =
      page;
    const fetched: Fetched = { request: page.request, head, format, body, headersMs, totalMs, retries };
    const facts = written.get(page) ?? (await store.append(Buffer.from(JSON.stringify(fetched))));
    written.set(page, facts);
    return { id, gapBefore, trim, provedLast, linkOverride, facts };
  };
  const pages: SavedPage[] = [];
  for (const page of [...list.pages]) {
    pages.push(await save(page));
    await breathe();
  }
  return {
    ...state,
    pages,
    failed: failed && { ...(await save(failed.page)), fault: failed.page.fault, after: failed.after?.id },
  };
}

/** The walk that `checkpoint` was taken of. Nothing is sent. */
export async function restoreWalk(checkpoint: Checkpoint, services: WalkServices): Promise<Walk> {
  const walk = new Walk(checkpoint.request, services, checkpoint.secrets);
  const { loader, list } = walk;
  const load = ({ facts, ...placement }: SavedPage): Page => {
    const fetched = JSON.parse(services.store.read(facts).toString()) as Fetched;
    const run = { firstRequest: fetched.request, items: 0, largestPage: 0 };
    const page = {
      ...unplaced(fetched, placement),
      linkHeader: readLinks([]),
      bodyLinks: [],
      ranges: new Uint32Array(),
      fingerprint: '',
      step: UNREAD,
      run,
    };
    loader.nextId = Math.max(loader.nextId, page.id + 1);
    written.set(page, facts);
    return page;
  };
  Object.assign(loader, { plan: checkpoint.plan, renewed: checkpoint.renewed });
  for (const [origin, choice] of Object.entries(checkpoint.origins)) loader.origins.choose(origin, choice);
  for (const key of checkpoint.lost) loader.source.lost.add(key);
  for (const saved of checkpoint.pages) {
    list.pages.push(load(saved));
    await breathe();
  }
  await walk.readRestored();

  if (checkpoint.failed) {
    const { fault, after, ...saved } = checkpoint.failed;
    const page = load(saved);
    Object.assign(page, (await loader.reread(page, { fault })).reading);
    list.fail(
      page,
      list.pages.find(({ id }) => id === after),
    );
  }
  return Object.assign(walk, { halt: checkpoint.halt, verification: checkpoint.verification });
}
