import { type Rule, numbersOf, responseOf } from '../rule';

export const truncated: Rule = (walk) => {
  const pages = walk.pages.filter((page) => page.truncated);
  if (pages.length === 0) return undefined;
  return {
    code: 'truncated',
    severity: 'error',
    pages: numbersOf(pages),
    message: `The server says that its result is not whole: ${pages[0].truncated}.`,
    advice: 'Narrow the query, for instance by date, and walk each part.',
    evidence: [responseOf(pages[0])],
  };
};
