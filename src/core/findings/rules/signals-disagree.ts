import { setting } from '../../base/remedy';
import { type Rule, responseOf } from '../rule';

export const signalsDisagree: Rule = ({ pages }) => {
  const page = pages.find(({ step }) => step.kind === 'stuck' && step.reason === 'signals-disagree');
  if (page?.step.kind !== 'stuck') return undefined;
  return {
    code: 'signals-disagree',
    severity: 'error',
    pages: [page.number],
    message: page.step.message,
    advice:
      'If the API documents how it pages, set that. If not, narrow the query so that the rest comes within reach.',
    evidence: [responseOf(page)],
    remedies: setting('paging'),
  };
};
