import { sentence } from '../../base/wording';
import { type Rule, numbersOf, responseOf } from '../rule';

export const partialErrors: Rule = (walk) => {
  const pages = walk.pages.filter(({ partialError }) => partialError);
  if (pages.length === 0) return undefined;
  return {
    code: 'partial-errors',
    severity: 'warning',
    pages: numbersOf(pages),
    message: sentence(`Errors came beside the items: ${pages[0].partialError}`),
    advice: 'Some items or fields may be null in place of their values.',
    evidence: [responseOf(pages[0])],
  };
};
