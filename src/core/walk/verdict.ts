import type { Code } from '../base/codes';
import { type Remedy, setting } from '../base/remedy';
import { counted, grouped, sentence } from '../base/wording';
import type { OriginBlock, OriginChoice } from '../http/origins';
import type { Fault, Page } from './page';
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
}

export const STOPPED: Stop = { reason: 'stopped', message: 'The walk was stopped before the last page.' };

export const INTERRUPTED: Stop = {
  reason: 'interrupted',
  message: 'The walk was interrupted when the editor reloaded or its extension host restarted.',
};

/** Whether the items are all of them. Every view, report and exit code comes from this. */
export function verdictOf(state: WalkState, block: OriginBlock | undefined): Verdict {
  const { list, plan, pause } = state;
  const { tail, failed, pages } = list;
  const incomplete = (stop: Stop): Verdict => ({ complete: false, ...stop });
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
  if (step.kind === 'stuck') {
    const message = `Cannot find the next page after page ${number}. ${step.message}`;
    return incomplete({ reason: step.reason, message, remedies: setting('paging') });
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

  if (pause?.reason === 'max-items' || pause?.reason === 'write-failed') return incomplete(pause);
  const cut = pages.find(({ truncated }) => truncated);
  if (cut)
    return incomplete({
      reason: 'truncated',
      message: `The server cut its own result short: on page ${cut.number}, ${cut.truncated}.`,
    });
  if (plan.format === 'other')
    return incomplete({
      reason: 'not-json',
      message: `${step.message} The bodies are not JSON, so there are no items to combine.`,
    });
  const note = startsMidway(pages[0])
    ? ' The walk began after the first page, so earlier items are not included.'
    : '';
  return { complete: true, reason: step.reason, message: step.message + note };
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
