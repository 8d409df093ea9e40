import { type Rule, responseOf } from '../finding';

export const signalsDisagree: Rule = ({ pages }) => {
  const page = pages.find(({ step }) => step.kind === 'stuck' && step.reason === 'signals-disagree');
  if (page?.step.kind !== 'stuck') return undefined;
  return {
    code: 'signals-disagree',
    severity: 'error',
    pages: [page.number],
    message: page.step.message,
    advice:
      'If the API documents a way on, set it under Paging. If not, narrow the query so that the rest comes within reach.',
    evidence: [responseOf(page)],
    remedies: [{ label: 'Set the paging', action: 'paging' }],
  };
};
