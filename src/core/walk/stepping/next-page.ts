import { type PageRequest, requestKey } from '../../base/page-request';
import { setting } from '../../base/remedy';
import { strategyOf } from '../../strategies/catalogue';
import type { Candidate, Step } from '../../strategies/strategy';
import { missingSecrets } from '../connection/credentials';
import type { Fault, Page } from '../page';
import type { PageList } from '../page-list';
import type { PageLoader, RunContext } from '../page-loader';
import { type Plan, isGuess } from '../plan';
import type { PageRead } from '../reading/read-page';
import { tryCandidates } from './guesses';
import { MAY_HAVE_SKIPPED, repeatFault, skipRisk } from './page-checks';

type NextStep = Extract<Step, { kind: 'next' }>;

/** Where a step starts, and what it may use. It changes none of these. */
export interface StepStart {
  from: Page;
  step: NextStep;
  plan: Plan;
  list: PageList;
  loader: PageLoader;
  run: RunContext;
}

export interface NextPage {
  plan: Plan;
  /** Absent when there is no page to add, not even a failed one. */
  read?: PageRead;
  /** What came showed that `from` is the last page. */
  provedLast?: boolean;
}

/** Fetches and judges the page after `from`. While the paging is a guess, that may take several requests. */
export async function fetchNextPage(start: StepStart): Promise<NextPage> {
  const { step, plan } = start;
  const next = isGuess(plan) ? await guess(start) : withPlan(await loadChecked(step.request, plan, start));
  if (next.read && provesEnd(step, next.read.page)) return { plan: next.plan, provedLast: true };
  return next.read && !next.read.page.fault ? { ...next, plan: { ...next.plan, proven: true } } : next;
}

function withPlan(read: PageRead): NextPage {
  return { read, plan: read.plan };
}

async function guess(start: StepStart): Promise<NextPage> {
  const { from, step, plan, list, loader } = start;
  const trying = (candidate: Candidate): Plan => ({ ...plan, candidates: [candidate] });
  const result = await tryCandidates({
    from,
    candidates: plan.candidates,
    stepOf: async (candidate) => (await loader.reread(from, trying(candidate), list.before(from))).page.step,
    load: (request, candidate) => loadChecked(request, trying(candidate), start),
    countSeen: (ids) => list.countSeen(ids),
  });
  if (result.kind === 'works') return withPlan(result.read);
  if (result.kind === 'undecided')
    return { read: result.read, plan: { ...result.read.plan, candidates: plan.candidates } };

  const proof = result.tried.find(({ page }) => provesEnd(step, page));
  if (proof) return { read: proof, plan };
  const seen = `Of the guesses tried, ${result.seen}.`;
  const read = result.unsure ?? result.tried.at(0);
  const fault = read?.page.fault;
  if (read && fault && (result.unsure || !plan.candidates[0].isBareGuess))
    return { read: failing(read, { ...fault, advice: seen, remedies: setting('paging') }), plan };
  return { plan: { ...plan, failedGuesses: `The server says that there is more. ${seen}` } };
}

/** Loads a page, and fails it if it repeats an earlier one or may have skipped one. */
async function loadChecked(
  linked: PageRequest,
  given: Plan,
  { from, list, loader, run }: StepStart,
): Promise<PageRead> {
  const load = (plan: Plan, context = run): Promise<PageRead> =>
    loader.load(loader.route(linked, plan), plan, context, from);
  let read = await load(given);

  // Some APIs leave the key out of their links, and still need it.
  const { head } = read.page;
  const isRefused = (head?.status === 401 || head?.status === 403) && !head.anonymous;
  const missing = isRefused ? missingSecrets(loader.first, read.page.request.url) : [];
  if (missing.length > 0)
    read = await load({ ...given, neededParameters: [...given.neededParameters, ...missing] });

  const { page, plan } = read;
  if (page.fault) return read;
  const { pagination } = plan.candidates[0];
  const meetsLaterRun = (list.withFingerprint(page.fingerprint)?.number ?? 0) > from.number;
  const repeat = meetsLaterRun ? undefined : repeatFault(page, from, list, strategyOf(pagination));
  if (repeat) return failing(read, repeat);
  if (!loader.connection.wasUnanswered(page.request)) return read;

  const risk = skipRisk(page, from, pagination, (sent) => requestKey(loader.route(sent, plan)));
  // Where the server advances by itself, the same request cannot give the same page once more.
  const comesAgain = async (): Promise<boolean> =>
    (await load(plan, { ...run, ahead: undefined })).page.fingerprint === page.fingerprint;
  if (risk === 'likely' || (risk === 'unknown' && !(await comesAgain())))
    return failing(read, MAY_HAVE_SKIPPED);
  loader.connection.markAnswered(page.request, true);
  return read;
}

function failing(read: PageRead, fault: Fault): PageRead {
  return { ...read, page: { ...read.page, fault } };
}

/** After a short page, servers say "no such page" in many ways, and some just send the last page again. */
function provesEnd({ probe }: NextStep, { fault, head, ranges }: Page): boolean {
  if (!probe) return false;
  if (!fault) return ranges.length === 0;
  if (fault.code === 'http-error' && (head?.status === 404 || head?.status === 416)) return true;
  return (
    probe === 'shorter-than-before' &&
    (fault.repeats !== undefined || head?.status === 400 || head?.status === 422)
  );
}
