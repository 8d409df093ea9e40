import type { Code } from '../base/codes';
import { type Remedy, setting } from '../base/remedy';
import { counted, grouped, listed, sentence } from '../base/wording';
import type { OriginBlock, OriginChoice } from '../http/origins';
import type { OtherList } from '../shape/other-lists';
import { type Tally, listsLeftOut, tallyOf, tallyText } from './counting';
import { type Fault, type Page, droppingStatus } from './page';
import { type Plan, attemptsText, itemPathsOf } from './plan';
import { startsMidway } from './reading/starts-midway';
import type { WalkState } from './state';

/** Why a walk stands where it does. */
export interface Stop {
  reason: Code;
  message: string;
  remedies?: Remedy[];
}

export interface Verdict extends Stop {
  complete: boolean;
  /** Complete, with no ground for doubt. */
  confirmed: boolean;
  /** The walk reached the last page that the server offers, whether or not items are missing. */
  ended: boolean;
  /** Going on could bring more, as after a limit or a failure that may pass. */
  canGoOn: boolean;
}

export function standingOf({ complete, confirmed }: Verdict): 'complete' | 'unconfirmed' | 'incomplete' {
  return confirmed ? 'complete' : complete ? 'unconfirmed' : 'incomplete';
}

export const STOPPED: Stop = { reason: 'stopped', message: 'The walk was stopped before the last page.' };

export const INTERRUPTED: Stop = {
  reason: 'interrupted',
  message: 'The walk was interrupted when the editor reloaded or its extension host restarted.',
};

/** Asking again would only bring the same. */
const FINAL: readonly Code[] = ['loop', 'page-repeated', 'retry-may-have-skipped', 'unsupported-link'];

export function incomplete(stop: Stop, canGoOn = false): Verdict {
  return { complete: false, confirmed: false, ended: false, canGoOn, ...stop };
}

/** Whether the items are all of them. Every view, report and exit code comes from this. */
export function verdictOf(state: WalkState, block: OriginBlock | undefined, mayProbe: boolean): Verdict {
  const judged = judge(state, block, mayProbe);
  if (state.pause?.reason === 'may-write')
    return withRefusal({ ...judged, canGoOn: false }, state.pause, state);
  const { pages, tail, failed } = state.list;
  const leadsOn = !tail || tail.step.kind === 'next' || mayProbe || judged.reason === 'max-items';
  const isFinal =
    FINAL.includes(judged.reason) ||
    failed?.page.head?.status === 410 ||
    judged.remedies?.some(({ action }) => action === 'repeatable');
  const verdict = { ...judged, canGoOn: leadsOn && !isFinal };
  const { remedies = [] } = verdict;
  const needsPaging =
    remedies.some((remedy) => remedy.action === 'set' && remedy.setting === 'paging') ||
    verdict.reason === 'page-repeated';
  const suggestion = needsPaging && pages.length === 1 && pages[0].suggestion;
  return suggestion ? { ...verdict, remedies: [suggestion, ...remedies] } : verdict;
}

/** The standing is what the responses so far show. The refusal is why no more is known. */
function withRefusal(verdict: Verdict, refusal: Stop, { list: { tail, failed } }: WalkState): Verdict {
  const say = (shown = ''): Verdict => ({
    ...verdict,
    ...refusal,
    confirmed: false,
    message: `${shown} ${refusal.message}`.trim(),
  });
  if (failed?.page.fault)
    return say(faultMessage(failed.page, { ...failed.page.fault, advice: undefined }, 0));
  if (!tail) return say();
  const { step, doubt, number } = tail;
  if (step.kind !== 'next') return say((doubt ?? step).message);
  if (!step.probe || number > 1) return say(`Page ${number} is not the last.`);
  return { ...say(`Page ${number} is short, so it may be the last.`), complete: true, ended: true };
}

function judge(
  state: WalkState,
  block: OriginBlock | undefined,
  mayProbe: boolean,
): Omit<Verdict, 'canGoOn'> {
  const { list, plan, pause } = state;
  const { tail, failed, pages } = list;
  if (failed?.page.fault && (!tail || failed.after === tail)) {
    const { fault } = failed.page;
    return incomplete({
      reason: fault.code,
      message: faultMessage(failed.page, fault, list.itemCount),
      remedies: fault.remedies,
    });
  }
  if (!tail) return incomplete(pause ?? { reason: 'not-started', message: 'No page has been fetched.' });

  const { step, number } = tail;
  // The user has all the items that they asked for, whatever would come after them.
  if (pause?.reason === 'max-items' && step.kind !== 'next') return incomplete(pause);
  if (step.kind === 'stuck') {
    const message = `Cannot find the next page after page ${number}. ${step.message}`;
    if (!tail.doubt) return incomplete({ reason: step.reason, message, remedies: setting('paging') });
    return incomplete({
      reason: step.reason,
      message: `${step.message} ${testsText(plan, mayProbe)}`,
      remedies: [...setting('paging'), ...ACCEPT],
    });
  }
  if (step.kind === 'next') {
    if (block)
      return incomplete({
        reason: block.reason,
        message: blockMessage(block, number),
        remedies: originRemedies(block),
      });
    if (pause) return incomplete(pause);
    if (number < pages.length)
      return incomplete({
        reason: 'gap',
        message: `There is a gap after page ${number}: pages between it and the next one shown have not been fetched.`,
      });
    return incomplete({
      reason: 'more',
      message: step.probe
        ? `Page ${number} is short, so it may be the last. The next page will tell.`
        : `Page ${number} is not the last.`,
    });
  }

  if (pause?.reason === 'write-failed') return incomplete(pause);
  if (plan.format === 'other')
    return incomplete({
      reason: 'not-json',
      message: `${step.message} The bodies are not JSON, so there are no items to combine.`,
    });
  const tally = tallyOf(pages.slice(0, number), plan);
  const missing = signOfMissing(state, tally);
  if (missing) return { ...incomplete(missing), ended: true };
  const doubt = groundForDoubt(state, tail, tally, mayProbe);
  const note = startsMidway(pages[0])
    ? ' The walk began after the first page, so earlier items are not included.'
    : '';
  return {
    complete: true,
    confirmed: !doubt,
    ended: true,
    reason: step.reason,
    ...doubt,
    message: (doubt ?? step).message + note,
  };
}

const ACCEPT: Remedy[] = [{ action: 'accept-page' }];

function signOfMissing(
  { list: { pages }, plan, verification }: WalkState,
  tally: Tally | undefined,
): Stop | undefined {
  const cut = pages.find(({ truncated }) => truncated);
  if (cut)
    return {
      reason: 'truncated',
      message: `The server says that its result is not whole: on page ${cut.number}, ${cut.truncated}.`,
    };
  if (tally?.standing === 'missing')
    return {
      reason: 'total-mismatch',
      message: `Items are missing: ${tallyText(tally, plan)}`,
      remedies: setting('total'),
    };
  if (verification?.onlySecond.count)
    return {
      reason: 'unstable-order',
      message: `A second walk at ${verification.size} a page saw ${counted(verification.onlySecond.count, 'item')} that this one missed.`,
    };
  const paged = pagedListsText(pages, plan, 'alike');
  return paged && { reason: 'other-lists', ...paged };
}

function groundForDoubt(
  { list: { pages }, plan }: WalkState,
  tail: Page,
  tally: Tally | undefined,
  mayProbe: boolean,
): Omit<Stop, 'reason'> | undefined {
  const unfiltered = pages.find(({ lostFilter }) => lostFilter);
  if (unfiltered?.lostFilter)
    return {
      message: `The link to page ${unfiltered.number} has lost the filter \`${unfiltered.lostFilter}\`, so some items may not be those asked for.`,
      remedies: [{ action: 'carry', parameters: [unfiltered.lostFilter] }],
    };
  if (tally?.standing === 'fewer')
    return {
      message: `${tallyText(tally, plan)} The total may be an estimate, or rows may have been left out. A narrower query would tell.`,
      remedies: setting('total'),
    };
  if (tail.doubt?.ground === 'hidden-rows' || tail.doubt?.ground === 'new-message')
    return {
      message: `${tail.doubt.message} A total or a flag would settle it.`,
      remedies: setting('paging'),
    };
  if (tail.doubt)
    return {
      message: `${tail.doubt.message} ${testsText(plan, mayProbe)}`,
      remedies: [...setting('paging'), ...ACCEPT],
    };
  if (plan.doubt) return { message: plan.doubt, remedies: setting('paging') };
  if (droppingStatus(pages[0]))
    return {
      message:
        "A redirect dropped the request's body, so these may not be the items that it asks for. Sending it to the new URL would settle it.",
    };
  if (plan.unseenItems?.length)
    return {
      message: `No page has a list at \`${plan.unseenItems[0]}\`. Check that path.`,
      remedies: setting('items'),
    };
  return pagedListsText(pages, plan, 'other');
}

/** What has been done about a doubt, and what would settle it. */
function testsText({ attempts = [] }: Plan, mayProbe: boolean): string {
  if (mayProbe && attempts.length === 0) return 'Asking the server for a second page would settle it.';
  const tried = attempts.length > 0 ? `No second page was found: ${attemptsText(attempts)}. ` : '';
  return `${tried}The API's own documentation would settle it.`;
}

/** The lists of one kind that change from page to page as the items do, and so are being paged too. */
function pagedListsText(
  pages: readonly Page[],
  plan: Plan,
  kind: OtherList['kind'],
): Omit<Stop, 'reason'> | undefined {
  const paths = listsLeftOut(pages).flatMap((list) =>
    list.changes && list.isRival && list.kind === kind ? list.path : [],
  );
  if (paths.length === 0) return undefined;
  return {
    message: `The pages also bring ${kind === 'alike' ? 'items' : 'records'} at ${listed(paths.map((path) => `\`${path}\``))}, which are left out.`,
    remedies: [{ action: 'items', paths: [...itemPathsOf(plan), ...paths] }, ...setting('items')],
  };
}

export function faultMessage({ number }: Pick<Page, 'number'>, fault: Fault, itemCount: number): string {
  const kept =
    itemCount === 0
      ? ''
      : itemCount === 1
        ? 'The 1 item so far is kept.'
        : `The ${grouped(itemCount)} items so far are kept.`;
  return [sentence(`Page ${number} ${fault.message}`), kept, fault.advice].filter(Boolean).join(' ');
}

export function blockMessage(
  { reason, origin, linksBack }: OriginBlock,
  number: number,
  relation = 'next',
): string {
  const link = `The ${relation} link of page ${number}`;
  if (reason === 'unsupported-link') return `${link} is a "${origin}" URL. Only http and https are fetched.`;
  if (linksBack)
    return `${link} leads back to your origin, but another origin, ${origin}, chose it. It was not followed, so your credentials are safe.`;
  const how = reason === 'insecure-next' ? 'drops from https to' : 'leads to another origin,';
  return `${link} ${how} ${origin}. Nothing was sent there, so your credentials are safe.`;
}

export function originRemedies({ reason, origin, linksBack }: OriginBlock): Remedy[] {
  if (reason === 'unsupported-link') return [];
  const choices: OriginChoice[] = linksBack ? ['anonymous', 'trust'] : ['keep', 'anonymous', 'trust'];
  return choices.map((choice) => ({ action: 'origin', origin, choice }));
}

/** The line that stands for a walk: "5 pages, 23 items, complete". */
export function summaryOf(pages: number, items: number, state: string): string {
  return `${counted(pages, 'page')}, ${counted(items, 'item')}, ${state}`;
}
