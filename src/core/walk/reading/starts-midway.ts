import { folded } from '../../base/names';
import { followable } from '../../links/followable';
import { sentValues } from '../../strategies/sent-values';
import { type Page, linksOf } from '../page';

/** Whether pages come before this one, by its prev link or by what it was asked with. */
export function startsMidway(page: Page): boolean {
  const position = sentValues(page.request).filter(({ key }) =>
    /^(page(num(ber)?|no|index)?|p|offset|skip|start(at|index)?|from)$/.test(folded(key)),
  );
  if (position.some(({ value }) => /^\d{1,9}$/.test(value)))
    return position.some(({ value }) => /^\d{1,9}$/.test(value) && Number(value) > 1);
  const hasCursor = sentValues(page.request).some(
    ({ key, value }) =>
      /cursor|pagetoken|continu|^(starting)?after(id)?$|^(since|max|min)id$|^pageinfo$/.test(folded(key)) &&
      !/^(|null|\*|0|-1)$/.test(value),
  );
  // A timeline's first page has a prev link too, which leads to whatever is newer. One to a numbered page does not.
  return hasCursor || /[?&/]page[=/]\d/.test(followable(linksOf(page), 'prev')?.target ?? '');
}
