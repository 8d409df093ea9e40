import { type PageRequest, requestKey } from '../../base/page-request';
import { setting } from '../../base/remedy';
import type { WalkRequest } from '../../requests/request';
import { looksFull } from '../../strategies/asked-size';
import { strategyOf } from '../../strategies/catalogue';
import { askingForPageInfo } from '../../strategies/detect/graphql';
import { listsPositions } from '../../strategies/detect/refusals';
import { isSet } from '../../strategies/options';
import { isCounter } from '../../strategies/positions';
import { sentValues } from '../../strategies/sent-values';
import type { Candidate, Step } from '../../strategies/strategy';
import { missingSecrets } from '../connection/credentials';
import { type Fault, type Page, countOf } from '../page';
import type { PageList } from '../page-list';
import type { PageLoader, RunContext } from '../page-loader';
import { type Attempt, type Plan, attemptsText, blankPlan, isGuess } from '../plan';
import type { PageRead } from '../reading/read-page';
import { startsMidway } from '../reading/starts-midway';
import { withChangingList } from './changing-list';
import { tryCandidates } from './guesses';
import { MAY_HAVE_SKIPPED, halfCursorFault, repeatFault, skipRisk } from './page-checks';
import { startOfBody } from './probe-sender';
import { probe } from './probing';
import { withRepeatsCounted } from './repeated-items';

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
  /** The first page again, asked for in a way that shows what follows it. It takes the place of `from`. */
  first?: PageRead;
}

/** Fetches and judges the page after `from`. While the paging is a guess, that may take several requests. */
export async function fetchNextPage(start: StepStart): Promise<NextPage> {
  const { from, step, plan } = start;
  const next = isGuess(plan) ? await guess(start) : withPlan(await loadChecked(step.request, plan, start));
  if (next.read && provesEnd(step, next.read.page)) return { plan: next.plan, provedLast: true };
  if (isCounted(plan) && from.number > 1 && next.read?.page.fault?.repeats === from.id && !showsMore(from)) {
    const doubt = `Past page ${from.number} the server sends that page again: it is the last, or the server pages no further.`;
    return { plan: { ...next.plan, doubt }, provedLast: true };
  }
  return next.read && !next.read.page.fault ? { ...next, plan: { ...next.plan, proven: true } } : next;
}

/** Puts the doubt about a walk's only page to the server. */
export async function settleDoubt(start: Omit<StepStart, 'step'>): Promise<NextPage> {
  const { from, plan, loader, run } = start;
  const { facts } = await loader.reread(from, plan);
  const changed = facts && askingForPageInfo(facts);
  if (changed) {
    const first = await loader.load(changed, blankPlan(plan), { ...run, ahead: undefined, purpose: 'probe' });
    const { fault, head } = first.page;
    const attempts = [
      {
        request: changed,
        label: 'the query with `pageInfo` added',
        result: fault?.message.replace(/\.$/, '') ?? 'was taken',
      },
    ];
    return fault
      ? {
          plan: {
            ...plan,
            attempts,
            probed: head !== undefined && head.status < 500 && fault.code !== 'rate-limited',
          },
        }
      : { plan: { ...first.plan, attempts }, first };
  }
  const { result, read, attempts } = await probe(start);
  if (read) return withProbed(read, attempts, start);
  return {
    plan: { ...start.plan, attempts, probed: result !== 'passing' },
    provedLast: result === 'nothing-more' || undefined,
  };
}

/** Whether other ways of asking for a second page may be tried. What the user has set is not replaced. */
export function canProbe({ number, request, ranges }: Page, { pagination }: WalkRequest): boolean {
  return !request.position && number === 1 && ranges.length > 0 && !isSet(pagination);
}

/** The page that a probe brought, read as the second page of the way that it proved. */
async function withProbed(
  { page, plan }: PageRead,
  attempts: Attempt[],
  { from, loader }: Omit<StepStart, 'step'>,
): Promise<NextPage> {
  const first = await loader.reread(from, plan);
  return withPlan(await loader.reread(page, { ...plan, attempts, probed: true }, first.page));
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
    load: (request, candidate) =>
      loadChecked(request, trying(candidate), { ...start, run: { purpose: 'guess', ...start.run } }),
    countSeen: (ids) => list.countSeen(ids),
    namesAnother: (refusal) =>
      canProbe(from, loader.request) && listsPositions(startOfBody(refusal, loader.store)),
  });
  if (result.kind === 'works')
    return { read: result.read, plan: { ...result.read.plan, attempts: result.attempts } };
  if (result.kind === 'undecided')
    return { read: result.read, plan: { ...plan, neededParameters: result.read.plan.neededParameters } };

  const { tried, unsure } = result;
  const proof = tried.find(({ read }) => provesEnd(step, read.page))?.read;
  // A short page may be the last. A full one has to be put to the server in other ways first.
  if (proof && !looksFull({ request: from.request, count: countOf(from.ranges) }))
    return { read: proof, plan };
  const refusal = tried.findLast(({ objection }) => objection === 'rejected')?.read.page;
  const probed =
    unsure || !canProbe(from, loader.request)
      ? undefined
      : await probe(start, {
          tried: tried.map(({ candidate }) => candidate.pagination),
          ignoresUnknown: tried.some(({ objection }) => objection === 'repeats'),
          refusal: refusal && startOfBody(refusal, loader.store),
        });
  const attempts = [...result.attempts, ...(probed?.attempts ?? [])];
  if (probed?.read) return withProbed(probed.read, attempts, start);
  if (proof) return { read: proof, plan: { ...plan, attempts } };
  const seen = `Of the guesses tried, ${attemptsText(attempts)}.`;
  // A field that is merely named like a position is no evidence of more.
  const isAsked = sentValues(from.request).some(({ key }) => isCounter(key));
  if (
    !isAsked &&
    !showsMore(from) &&
    !looksFull({ request: from.request, count: countOf(from.ranges) }) &&
    isCounted(plan) &&
    tried.every(({ objection }) => objection === 'repeats')
  ) {
    const doubt = `The response has a field that is named like a position, but no second page was found: ${attemptsText(attempts)}.`;
    return {
      plan: { ...plan, attempts, doubt, probed: true, candidates: [{ pagination: { strategy: 'none' } }] },
    };
  }
  const read = unsure ?? tried.at(0)?.read;
  const fault = read?.page.fault;
  if (read && fault && (unsure || !plan.candidates[0].isBareGuess))
    return {
      read: failing(read, { ...fault, advice: seen, remedies: setting('paging') }),
      plan: { ...plan, attempts },
    };
  return { plan: { ...plan, attempts, failedGuesses: `The server says that there is more. ${seen}` } };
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

  // A page that is empty below its own total may be a server's passing fault.
  const { ranges, total = 0, fault: failure } = read.page;
  if (
    given.proven &&
    isCounted(given) &&
    !failure &&
    ranges.length === 0 &&
    total > from.run.items &&
    !from.run.followsGap &&
    countOf(from.ranges) === from.run.largestPage &&
    !startsMidway(list.pages[0])
  )
    read = await load(given, { ...run, ahead: undefined });

  read = await withChangingList(read, from, loader);
  if (read.page.fault) return explainRefusal(read, from);
  const meetsLaterRun = (list.withFingerprint(read.page.fingerprint)?.number ?? 0) > from.number;
  const checked = meetsLaterRun
    ? { read, isExplained: true }
    : await withRepeatsCounted(read, from, list, loader);
  const { page, plan } = (read = checked.read);
  const { pagination } = plan.candidates[0];
  const fault =
    (checked.isExplained ? undefined : repeatFault(page, from, list, strategyOf(pagination))) ??
    halfCursorFault(page, from, pagination);
  if (fault) return failing(read, fault);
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

function isCounted({ candidates }: Plan): boolean {
  return strategyOf(candidates[0].pagination).follows === 'counter';
}

/** Whether the server itself says that items or pages remain after `page`. */
function showsMore({ saidMore, total = 0, pageCount = 0, number, run }: Page): boolean {
  return saidMore === true || total > run.items || pageCount > number;
}

function explainRefusal(read: PageRead, from: Page): PageRead {
  const { fault, head } = read.page;
  const isRefused = fault?.code === 'error-in-body' || head?.status === 400;
  if (!fault || !isRefused || from.number > 1 || read.plan.candidates[0].pagination.in !== 'argument')
    return read;
  const advice =
    "The server refused the query with the cursor written into it. Declare a variable for the cursor, and pass it to the list's field.";
  return failing(read, { ...fault, advice });
}

function failing(read: PageRead, fault: Fault): PageRead {
  return { ...read, page: { ...read.page, fault } };
}

/** After a short page, servers say "no such page" in many ways, and some just send the last page again. */
function provesEnd({ probe }: NextStep, { fault, head, ranges, step }: Page): boolean {
  if (!probe) return false;
  if (!fault) return ranges.length === 0 && step.kind !== 'next';
  const status = fault.status ?? head?.status;
  if (fault.code === 'http-error' && (status === 404 || status === 416)) return true;
  return probe === 'shorter-than-before' && (fault.repeats !== undefined || status === 400 || status === 422);
}
