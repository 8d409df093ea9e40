import { setting } from '../../base/remedy';
import type { Rule } from '../rule';

/** `loop` and `page-repeated`: a page came with the items of an earlier one. */
export const repeatedPage: Rule = ({ allPages }) => {
  const page = allPages.find(({ fault }) => fault?.repeats !== undefined);
  const earlier = allPages.find(({ id }) => id === page?.fault?.repeats);
  if (!page?.fault || !earlier) return undefined;
  const isLoop = page.fault.code === 'loop';
  const from = page.number - 1;
  return {
    code: page.fault.code,
    severity: 'error',
    pages: [...new Set([earlier.number, from, page.number])].sort((a, b) => a - b),
    message: `Page ${page.number} ${page.fault.message}`,
    advice: isLoop
      ? 'The last page should have no next link or cursor. A client has to stop when a page repeats, and cannot tell whether items lie beyond.'
      : "Check the parameter's name and where it is sent, and whether a cache ignores it.",
    evidence: [
      {
        label: isLoop ? 'Show the link that turns back' : `Show the links of page ${from}`,
        show: 'links',
        page: from,
      },
      { label: `Show page ${earlier.number}`, show: 'response', page: earlier.number },
      { label: 'Show the repeat', show: 'response', page: page.number },
    ],
    remedies: isLoop ? [] : setting('paging'),
  };
};
