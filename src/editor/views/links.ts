import { isHttp } from '../../core/http/url';
import { sameRelation } from '../../core/links/followable';
import type { Link } from '../../core/links/link';
import { queryChanges } from '../../core/links/query-changes';
import { readLinks } from '../../core/links/read';
import type { Redactor } from '../../core/requests/redactor';
import { type Page, linksOf } from '../../core/walk/page';
import type { WalkRecord } from '../../core/walk/record';
import type { LinkView, LinksView } from '../../protocol';

const PAGING = ['next', 'prev', 'first', 'last'];
const MAX_SHOWN = 500;

export function shownLinks(page: Page): Link[] {
  return linksOf(page);
}

export function pageLinksView(page: Page, { redactor }: WalkRecord): LinksView {
  const url = page.head?.url ?? page.request.url;
  // Masking moves the text, so the problems are found again in what is shown.
  const { text: raw, problems } = readLinks(redactor.text(page.linkHeader.text).split('\n'), url);
  return { url: redactor.text(url), raw, problems, links: linkViews(shownLinks(page), url, redactor) };
}

/** With the paging relations first, and each other relation type kept together. */
export function linkViews(links: readonly Link[], url: string, redactor: Redactor): LinkView[] {
  const safe = (text: string): string => redactor.text(text);
  const types = [...new Set([...PAGING, ...links.map(({ rel }) => rel)])];
  const rank = ({ rel }: Link): number => types.findIndex((type) => sameRelation(type, rel));
  const views = links.slice(0, MAX_SHOWN).map((link, index) => ({
    ...link,
    index,
    target: safe(link.target),
    rawTarget: safe(link.rawTarget),
    context: safe(link.context),
    attributes: link.attributes.map(({ name, value }) => ({ name, value: redactor.parameter(name, value) })),
    isHttp: isHttp(link.target),
    changes: url && rank(link) < PAGING.length ? queryChanges(safe(url), safe(link.target)) : [],
  }));
  const ranks = views.map(rank);
  return views.sort((a, b) => ranks[a.index] - ranks[b.index]);
}
