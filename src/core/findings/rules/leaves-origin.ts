import type { Rule } from '../finding';

/** `cross-origin-next` and `insecure-next`: the walk is paused at a link that the credentials may not follow. */
export const leavesOrigin: Rule = ({ block }) => {
  if (!block || block.reason === 'unsupported-link') return undefined;
  const { reason, origin, page } = block;
  return {
    code: reason,
    severity: 'error',
    pages: [page.number],
    message: `The next link of page ${page.number} ${reason === 'insecure-next' ? 'drops from https to' : 'leads to another origin,'} ${origin}.`,
    advice:
      'A server behind a proxy often writes its inner address: then keep your origin (--other-origin keep). Otherwise go without credentials (--other-origin anonymous), or trust that origin (--trust-origin).',
    evidence: [{ label: 'Show the link', show: 'links', page: page.number }],
    remedies: [
      { label: 'Keep my origin', action: 'origin', origin, choice: 'keep' },
      { label: 'Go without credentials', action: 'origin', origin, choice: 'anonymous' },
      { label: 'Trust that origin', action: 'origin', origin, choice: 'trust' },
    ],
  };
};
