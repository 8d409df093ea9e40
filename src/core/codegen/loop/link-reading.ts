import { PagewalkError } from '../../base/errors';
import { headerLines } from '../../base/headers';
import { resolveUrl } from '../../base/url';
import { sameRelation } from '../../links/followable';
import { readLinks } from '../../links/read';
import type { Recipe } from '../recipe';

/** How a script finds the next link in a header of links. The patterns mean the same in both languages. */
export interface LinkReading {
  header: string;
  /** The relation in lower case, as this server spells it. */
  rel: string;
  /** Matches the parameters of a link that is not to be followed. */
  declined?: string;
  /** Whether the headers are so regular that a library's simple parser reads them. */
  isPlain: boolean;
}

export const LINK = '<([^>]*)>((?:"[^"]*"|[^"<])*)';
/** Quoted values are passed over, as a title may hold anything. */
export const REL = String.raw`^(?:"[^"]*"|[^"])*?\brel\s*=\s*["']?((?<=["'])[^"']*|[^\s;,]*)`;

const NO_RESULTS = String.raw`\bresults\s*=\s*"?false`;
const ANCHORED = String.raw`\banchor\s*=`;
const PLAIN = /^(<[^<>;]*>; ?rel="[a-z]+"(; ?[a-z]+="[^"<;=]*")*(, ?|$))*$/;

export function linkReadingOf({ pagination, walk }: Recipe): LinkReading {
  const { header = 'Link', rel = 'next' } = pagination;
  const pages = walk.pages.flatMap(({ head, step, number, linkOverride }) => {
    if (!head || linkOverride !== undefined) return [];
    const lines = headerLines(head.headers, header);
    const links = readLinks(lines, head.url).links.filter((link) => sameRelation(link.rel, rel));
    return { number, step, url: head.url, value: lines.join(', '), links };
  });
  const links = pages.flatMap((page) => page.links);
  const declined = [
    ...(links.some(({ attributes }) => attributes.some(({ name }) => name === 'results'))
      ? [NO_RESULTS]
      : []),
    ...(links.some(({ anchoredElsewhere }) => anchoredElsewhere) ? [ANCHORED] : []),
  ].join('|');
  const reading = {
    header,
    rel: links.at(0)?.rel ?? rel.toLowerCase(),
    declined: declined || undefined,
    isPlain:
      /^link$/i.test(header) &&
      !declined &&
      pages.every(({ value, links }) => PLAIN.test(value) && links.length < 2),
  };

  // Pagewalk repairs more than a few lines can. A script that missed the link would end early, and say nothing.
  for (const { number, step, url, value } of pages) {
    const target = targetIn(value, reading);
    if (step.kind === 'next' && (target === undefined || resolveUrl(target, url) !== step.request.url))
      throw new PagewalkError(
        'cannot-generate',
        `The ${header} header of page ${number} can be followed only after repair, so a short script would miss its link. Use the pagination block with the command line instead.`,
      );
  }
  return reading;
}

function targetIn(value: string, { rel, declined }: LinkReading): string | undefined {
  return [...value.matchAll(new RegExp(LINK, 'g'))].find(
    ([, , parameters]) =>
      new RegExp(REL).exec(parameters.toLowerCase())?.[1].split(/\s+/).includes(rel) &&
      !(declined && new RegExp(declined).test(parameters.toLowerCase())),
  )?.[1];
}
