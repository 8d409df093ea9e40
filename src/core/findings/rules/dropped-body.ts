import { droppingStatus } from '../../walk/page';
import { type Rule, numbersOf, responseOf } from '../rule';

export const droppedBody: Rule = (walk) => {
  const pages = walk.pages.filter((page) => droppingStatus(page) !== undefined);
  if (pages.length === 0) return undefined;
  return {
    code: 'dropped-body',
    severity: 'warning',
    pages: numbersOf(pages),
    message: `A ${droppingStatus(pages[0])} redirect turned the POST of page ${pages[0].number} into a GET, so its body was not sent on.`,
    advice:
      'The items may ignore the filters in the body. Send the request to the URL that it is redirected to. The server should redirect with 307 or 308.',
    evidence: [responseOf(pages[0])],
  };
};
