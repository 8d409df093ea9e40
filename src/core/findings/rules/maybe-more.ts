import { type Rule, responseOf } from '../finding';

export const maybeMore: Rule = ({ pages }) => {
  const page = pages.at(-1);
  if (page?.step.kind !== 'stuck' || page.step.reason !== 'maybe-more') return undefined;
  return {
    code: 'maybe-more',
    severity: 'warning',
    pages: [page.number],
    message: page.step.message,
    advice:
      'Set the paging that the API documents, or ask for a larger page. The style None (--strategy none) accepts this page as the whole.',
    evidence: [responseOf(page)],
    remedies: [{ label: 'Set the paging', action: 'paging' }],
  };
};
