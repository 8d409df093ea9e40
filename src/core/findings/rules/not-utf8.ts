import { type Rule, numbersOf, responseOf } from '../rule';

export const notUtf8: Rule = (walk) => {
  const pages = walk.pages.filter(({ isMiscoded }) => isMiscoded);
  if (pages.length === 0) return undefined;
  return {
    code: 'not-utf8',
    severity: 'warning',
    pages: numbersOf(pages),
    message: 'The body holds bytes that are not UTF-8, and no other charset is declared.',
    advice: `The server should name its charset in Content-Type. ${
      pages[0].original
        ? 'Where nothing in it is UTF-8, it was read as Windows-1252, so check its accents.'
        : 'A JSON file keeps those bytes; a tab and CSV show \ufffd for them.'
    }`,
    evidence: [responseOf(pages[0])],
  };
};
