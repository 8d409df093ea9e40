import { counted, grouped, sentence } from '../base/wording';
import type { OriginBlock } from '../http/origins';
import type { Halt } from './halts';
import type { Fault, Page } from './page';
import type { PageList } from './page-list';
import type { Plan } from './plan';
import { startsMidway } from './reading/starts-midway';

/** Why a walk stands where it does. Only the server's own end signal makes it complete. */
export interface Outcome {
  complete: boolean;
  reason: string;
  message: string;
}

export function outcomeOf(
  list: PageList,
  plan: Plan,
  halt: Halt | undefined,
  block: OriginBlock | undefined,
): Outcome {
  const incomplete = (reason: string, message: string): Outcome => ({ complete: false, reason, message });
  const { tail, failed, pages } = list;
  if (failed?.page.fault && (!tail || failed.after === tail)) {
    return incomplete(failed.page.fault.code, faultMessage(failed.page, failed.page.fault, list.itemCount));
  }
  if (!tail)
    return { complete: false, ...(halt ?? { reason: 'not-started', message: 'No page has been fetched.' }) };

  const { step, number } = tail;
  if (step.kind === 'stuck')
    return incomplete(step.reason, `Page ${number} gives no way on. ${step.message}`);
  if (step.kind === 'next') {
    if (block) return incomplete(block.reason, blockMessage(block, number));
    if (halt) return { complete: false, ...halt };
    if (number < pages.length)
      return incomplete(
        'gap',
        `There is a gap after page ${number}: pages between it and the next one shown have not been fetched.`,
      );
    return incomplete(
      'more',
      step.probe
        ? `Page ${number} is short, so it may be the last. The next page will tell.`
        : `Page ${number} is not the last.`,
    );
  }

  if (halt?.reason === 'max-items' || halt?.reason === 'write-failed') return { complete: false, ...halt };
  const cut = pages.find(({ truncated }) => truncated);
  if (cut)
    return incomplete(
      'truncated',
      `The server cut its own result short: on page ${cut.number}, ${cut.truncated}.`,
    );
  if (plan.format === 'other')
    return incomplete(
      'not-json',
      `${step.message} The bodies are not JSON, so there are no items to combine.`,
    );
  const note = startsMidway(pages[0])
    ? ' The walk began after the first page, so earlier items are not included.'
    : '';
  return { complete: true, reason: step.reason, message: step.message + note };
}

export function faultMessage({ number }: Page, fault: Fault, itemCount: number): string {
  const kept =
    itemCount === 0
      ? ''
      : itemCount === 1
        ? 'The 1 item so far is kept.'
        : `The ${grouped(itemCount)} items so far are kept.`;
  return [sentence(`Page ${number} ${fault.message}`), kept, fault.advice].filter(Boolean).join(' ');
}

function blockMessage({ reason, origin }: OriginBlock, number: number): string {
  const link = `The next link of page ${number}`;
  if (reason === 'unsupported-link') return `${link} is a "${origin}" URL. Only http and https are fetched.`;
  const how = reason === 'insecure-next' ? 'drops from https to' : 'leads to another origin,';
  return `${link} ${how} ${origin}. Nothing was sent there, so your credentials are safe.`;
}

/** The line that stands for a walk: "5 pages, 23 items, complete". */
export function summaryOf(pages: number, items: number, state: string): string {
  return `${counted(pages, 'page')}, ${counted(items, 'item')}, ${state}`;
}
