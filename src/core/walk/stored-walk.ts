import { yieldToEventLoop } from '../base/event-loop';
import { type Fetched, type Page, type Placement, fetchedOf, placementOf } from './page';
import type { PageLoader } from './page-loader';
import type { Extent } from './page-store';
import { type WalkState, readAll } from './state';
import { type StoredPage, type StoredWalk, parseStored, storedResponse } from './stored-schema';

/** By a page's body. What was fetched never changes, so it is written once however often the walk is saved. */
const written = new WeakMap<Extent, Extent>();

/** The stored form, less the pages and the credentials. */
export function outlineOf(
  { plan, list: { withheld }, pause, verification }: WalkState,
  { request, connection }: PageLoader,
): StoredWalk {
  return {
    request,
    secrets: [],
    renewed: [],
    origins: connection.credentials.originChoices,
    lost: connection.unansweredRequests,
    plan: {
      ...plan,
      candidates: plan.candidates.map(({ pagination, isBareGuess }) => ({ pagination, blind: isBareGuess })),
    },
    halt: pause,
    verification,
    withheld,
    pages: [],
  };
}

export async function toStored(state: WalkState, loader: PageLoader): Promise<StoredWalk> {
  const { store } = loader;
  const { list } = state;
  const { failed } = list;
  // All is taken at once, since the walk may go on while its pages are written.
  const placed = list.pages.map((page) => [page, placementOf(page)] as const);
  const { credentials, gate } = loader.connection;
  // A child's are kept with the walk above it.
  const shared = loader.request.child ? undefined : { ...credentials.toStored(), sent: gate.sentIds };
  const stored: StoredWalk = { ...outlineOf(state, loader), ...shared };
  const write = async (page: Page, placement: Placement): Promise<StoredPage> => {
    const facts =
      written.get(page.body) ?? (await store.append(Buffer.from(JSON.stringify(fetchedOf(page)))));
    written.set(page.body, facts);
    return { ...placement, facts };
  };
  for (const [page, placement] of placed) {
    stored.pages.push(await write(page, placement));
    await yieldToEventLoop();
  }
  if (!failed) return stored;
  const { page, after } = failed;
  return {
    ...stored,
    failed: { ...(await write(page, placementOf(page))), fault: page.fault, after: after?.id },
  };
}

export async function restoreState(stored: StoredWalk, loader: PageLoader): Promise<WalkState> {
  const read = (page: StoredPage): Fetched & Placement => {
    const fetched = parseStored(
      storedResponse,
      JSON.parse(loader.store.read(page.facts).toString()),
      'A stored page',
    );
    written.set(fetched.body, page.facts);
    return { ...fetched, ...placementOf(page) };
  };
  const pages: (Fetched & Placement)[] = [];
  for (const page of stored.pages) {
    pages.push(read(page));
    await yieldToEventLoop();
  }
  const candidates = stored.plan.candidates.map(({ pagination, blind }) => ({
    pagination,
    isBareGuess: blind,
  }));
  const { list, plan } = await readAll(pages, { ...stored.plan, candidates }, loader);
  list.withhold(stored.withheld);
  if (stored.failed) {
    const { fault, after } = stored.failed;
    const { page } = await loader.reread(read(stored.failed), plan, undefined, fault);
    list.fail(
      page,
      list.pages.find(({ id }) => id === after),
    );
  }
  return { list, plan, pause: stored.halt, verification: stored.verification };
}
