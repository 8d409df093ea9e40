import { type Rule, responseOf } from '../rule';

export const pageSizeDropped: Rule = ({ plan, pages }) =>
  plan.sizeDropped && pages.length > 0
    ? {
        code: 'page-size-dropped',
        severity: 'info',
        pages: [1],
        message: `The request is sent as it is, without the page size that was set. ${plan.sizeDropped}`,
        advice: 'If the API documents a parameter for the size, put it into the request.',
        evidence: [responseOf(pages[0])],
      }
    : undefined;
