import { setting } from '../../base/remedy';
import { type Rule, responseOf } from '../rule';

export const maybeMore: Rule = ({ pages }) => {
  const page = pages.at(-1);
  if (page?.step.kind !== 'stuck' || page.step.reason !== 'maybe-more') return undefined;
  return {
    code: 'maybe-more',
    severity: 'warning',
    pages: [page.number],
    message: page.step.message,
    advice: 'Set the paging that the API documents, or ask for a larger page.',
    evidence: [responseOf(page)],
    remedies: [...setting('paging'), { action: 'accept-page' }],
  };
};
