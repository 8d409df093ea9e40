import { blockMessage, originRemedies } from '../../walk/verdict';
import type { Rule } from '../rule';

/** `cross-origin-next` and `insecure-next`: the walk is paused at a link that the credentials may not follow. */
export const leavesOrigin: Rule = ({ block }) => {
  if (!block || block.reason === 'unsupported-link') return undefined;
  const { reason, page } = block;
  return {
    code: reason,
    severity: 'error',
    pages: [page.number],
    message: blockMessage(block, page.number),
    advice: 'A server behind a proxy often writes its inner address. Then keep your own origin.',
    evidence: [{ label: 'Show the link', show: 'links', page: page.number }],
    remedies: originRemedies(block),
  };
};
