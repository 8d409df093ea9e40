import { type PageRequest, requestKey } from '../../base/page-request';
import { splitAtQuery } from '../../base/query';
import { listed } from '../../base/wording';
import { strategyOf } from '../../strategies/catalogue';
import { pageNumberStrategy } from '../../strategies/page-number';
import type { Candidate, Step } from '../../strategies/strategy';
import { MayWrite, keepRefusal } from '../connection/gate';
import { type Page, countOf } from '../page';
import type { Attempt } from '../plan';
import type { PageRead } from '../reading/read-page';

export interface Trial {
  from: Page;
  candidates: readonly Candidate[];
  stepOf(candidate: Candidate): Promise<Step>;
  load(request: PageRequest, candidate: Candidate): Promise<PageRead>;
  /** How many of these ids earlier pages hold. */
  countSeen(ids: Uint32Array): number;
  /** Whether a refusal names a better way than the guesses that are left. */
  namesAnother(refusal: Page): boolean;
}

export type TrialResult = { attempts: Attempt[] } & (
  | { kind: 'works'; read: PageRead }
  /** The page failed for a reason that says nothing about the guess, such as a rate limit. */
  | { kind: 'undecided'; read: PageRead }
  /** `unsure` is a guess whose failure may have been the server's, and which deserves another try. */
  | { kind: 'none-works'; tried: Tried[]; unsure?: PageRead }
);

export interface Tried {
  candidate: Candidate;
  read: PageRead;
  objection: Objection;
}

/** After this many bare guesses, a search among many names at once is the better use of a request. */
const MAX_BARE_GUESSES = 4;

const REJECTIONS = new Set([400, 404, 405, 409, 410, 415, 422, 500, 501]);

/** Lets the next page decide between the ways in which the API may page. */
export async function tryCandidates(trial: Trial): Promise<TrialResult> {
  const tried: Tried[] = [];
  const attempts: Attempt[] = [];
  let refusal: MayWrite | undefined;
  for (const candidate of trial.candidates) {
    const last = tried.at(-1);
    if (last?.objection === 'rejected' && trial.namesAnother(last.read.page)) break;
    if (
      candidate.isBareGuess &&
      tried.length >= MAX_BARE_GUESSES &&
      last?.objection === 'repeats' &&
      candidate.pagination.param !== last.candidate.pagination.param
    )
      break;
    // Page 2 may be taken for the second only when page 1 has proved to be the first, or a page would be skipped.
    const twin = tried.find(
      ({ candidate: { pagination } }) =>
        strategyOf(pagination) === pageNumberStrategy &&
        pagination.param === candidate.pagination.param &&
        pagination.in === candidate.pagination.in,
    );
    if (twin && twin.objection !== 'repeats' && twin.objection !== 'overlaps') continue;
    const step = await trial.stepOf(candidate);
    if (
      step.kind !== 'next' ||
      tried.some(({ read }) => requestKey(read.page.request) === requestKey(step.request))
    )
      continue;
    // A GET of the path that was written to would bring some other list.
    if (refusal && splitAtQuery(step.request.url).before === splitAtQuery(trial.from.request.url).before)
      continue;
    const read = await trial.load(step.request, candidate).catch(keepRefusal);
    if (read instanceof MayWrite) {
      refusal = read;
      continue;
    }
    const objection = objectionTo(read, trial);
    if (!objection)
      return read.page.fault ? { kind: 'undecided', read, attempts } : { kind: 'works', read, attempts };
    attempts.push({
      request: read.page.request,
      label: nameOf(candidate),
      result: objectionText(objection, read.page),
    });
    tried.push({ candidate, read, objection });
  }
  if (refusal) throw refusal;

  // A server that takes an unknown parameter for a filter answers every guess with an empty page. One that tells
  // the guesses apart has understood the one that it answered differently.
  const doubtful = tried.find(
    ({ candidate, objection }) =>
      objection === 'overlaps' || (objection === 'empty' && !candidate.isBareGuess),
  );
  const unsure = tried.find(({ read }) => mayPass(read.page))?.read;
  if (
    doubtful &&
    !unsure &&
    (tried.length === 1 ||
      doubtful.objection === 'overlaps' ||
      tried.some(({ objection }) => objection !== 'empty'))
  ) {
    return { kind: 'works', read: doubtful.read, attempts };
  }
  return { kind: 'none-works', tried, unsure, attempts };
}

/** Servers answer a wrong parameter in these ways, and a right one too when they are in trouble. */
function mayPass({ fault, head }: Page): boolean {
  return head?.status === 500 || fault?.code === 'error-in-body';
}

type Objection = 'repeats' | 'overlaps' | 'empty' | 'rejected';

function objectionText(objection: Objection, { fault, head }: Page): string {
  const rejected =
    fault?.code === 'http-error' ? `was answered ${head?.status}` : 'was answered with an error';
  return {
    repeats: 'repeated the page',
    overlaps: 'repeated most of the page',
    empty: 'gave an empty page',
    rejected,
  }[objection];
}

function objectionTo({ page, ids }: PageRead, trial: Trial): Objection | undefined {
  const { fault, head, step } = page;
  if (fault?.repeats !== undefined) return 'repeats';
  if (fault?.code === 'http-error') return REJECTIONS.has(head?.status ?? 0) ? 'rejected' : undefined;
  if (fault)
    return fault.code === 'error-in-body' || fault.code === 'path-not-found' ? 'rejected' : undefined;
  const count = countOf(page.ranges);
  if (count > 0) return trial.countSeen(ids) > count / 2 ? 'overlaps' : undefined;
  if (step.kind === 'next') return undefined;
  return step.reason === 'caught-up' && countOf(trial.from.ranges) === 0 ? 'repeats' : 'empty';
}

/** The same name may be tried in two places, so any place but the query is named. */
export function nameOf({
  pagination: { strategy, param, in: place = 'query', method, start, asIs, path, next },
}: Candidate): string {
  if (next)
    return (
      listed(
        Object.keys({ ...next.query, ...next.fields }).map((name) => `\`${name}\``),
        'with',
      ) || `\`${next.paramsFrom}\``
    );
  if (!param) return path ? `\`${path}\`${method ? ` by ${method}` : ''}` : (method ?? 'the link');
  const where = {
    query: '',
    body: ' in the body',
    header: ' as a header',
    variable: ' as a variable',
    argument: ' as an argument',
  }[place];
  const how =
    strategyOf({ strategy }) === pageNumberStrategy && start === 0 ? ' from 0' : asIs ? ' as is' : '';
  return `\`${param}\`${where}${how}`;
}
