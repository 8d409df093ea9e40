import { yieldToEventLoop } from '../base/event-loop';
import { requestKey } from '../base/page-request';
import type { Parameter } from '../base/query';
import type { OriginChoice } from '../http/origins';
import { readLinks } from '../links/read';
import type { KnownSecrets } from '../requests/redactor';
import type { WalkRequest } from '../requests/request';
import { type WalkServices, unplaced } from './fetching/loader';
import { type Halt, interrupted } from './halts';
import type { Fault, Fetched, Page, Placement } from './page';
import type { Extent } from './page-store';
import type { Plan } from './plan';
import { UNREAD } from './reading/reread';
import type { Verification } from './verify';
import { Walk } from './walk';

/** With its store, all that a walk needs to go on in another process. It holds credentials, so it is kept sealed. */
export interface Checkpoint {
  request: WalkRequest;
  secrets: readonly string[];
  /** Includes credentials that have been replaced since, which the stored pages may still quote. */
  masked?: KnownSecrets;
  plan: Plan;
  origins: Record<string, OriginChoice>;
  renewed: Parameter[];
  /** The requests that reached the server without their page being kept. */
  lost: string[];
  halt?: Halt;
  verification?: Verification;
  pages: SavedPage[];
  /** The items that an item limit left out of the page with this id. Its `trim` does not count them. */
  withheld?: { page: number; count: number };
  failed?: SavedPage & { fault?: Fault; after?: number };
}

/** `facts` is where the page's `Fetched` stands in the store, as JSON. */
type SavedPage = Placement & { facts: Extent };

/** What was fetched never changes, so it is written once however often the walk is saved. */
const written = new WeakMap<Page, Extent>();

export async function checkpointOf(walk: Walk): Promise<Checkpoint> {
  const { loader, list, store, request, verification } = walk;
  const { tail, failed, withheld } = list;
  const underWay =
    walk.activity && tail?.step.kind === 'next' ? [requestKey(loader.route(tail.step.request))] : [];
  const state = {
    request,
    secrets: loader.secrets,
    masked: loader.redactor.known,
    withheld: withheld && { page: withheld.page.id, count: withheld.count },
    plan: structuredClone(loader.plan),
    origins: loader.origins.toJSON(),
    renewed: loader.renewed,
    lost: [...loader.source.lost, ...underWay, ...loader.source.prefetcher.keys],
    halt: walk.activity ? interrupted : walk.halt,
    verification,
  };
  const placementOf = (page: Page): Placement => {
    const { id, gapBefore, trim, provedLast, linkOverride } = page;
    const back = trim[1] - (page === withheld?.page ? withheld.count : 0);
    return { id, gapBefore, trim: [trim[0], back], provedLast, linkOverride };
  };
  const save = async (page: Page, placement = placementOf(page)): Promise<SavedPage> => {
    const { head, format, body, headersMs, totalMs, retries } = page;
    const fetched: Fetched = { request: page.request, head, format, body, headersMs, totalMs, retries };
    const facts = written.get(page) ?? (await store.append(Buffer.from(JSON.stringify(fetched))));
    written.set(page, facts);
    return { ...placement, facts };
  };
  const pages: SavedPage[] = [];
  // Placements are taken all at once, since the walk may go on while its pages are saved.
  for (const [page, placement] of list.pages.map((each) => [each, placementOf(each)] as const)) {
    pages.push(await save(page, placement));
    await yieldToEventLoop();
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
  if (checkpoint.masked) loader.redactor.recall(checkpoint.masked);
  for (const key of checkpoint.lost) loader.source.lost.add(key);
  for (const saved of checkpoint.pages) {
    list.pages.push(load(saved));
    await yieldToEventLoop();
  }
  await walk.readRestored();
  const { withheld } = checkpoint;
  for (const page of list.pages) if (page.id === withheld?.page) list.withhold(page, withheld.count);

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
