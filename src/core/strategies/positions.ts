import { folded } from '../base/names';
import type { PageRequest } from '../base/page-request';
import { isSecretName } from '../base/secret-names';
import { sentValues } from './sent-values';

/** What a parameter says about where a page begins. */
export type PositionKind = 'page' | 'offset' | 'cursor';

const PAGE_NUMBER = /^((current|cur|this)?page(number|num|nr|no|index|idx)?|paged|pg|p|pn)$/;
const OFFSET =
  /^((result|record|row|page|item|current)?offset|skip(count)?|start(at|index|row|record|position|pos)|first(result|row|record))$/;
const CURSOR =
  /cursor|.token$|marker|continu|^(page)?(after|before)$|^page(start|info)$|^(since|max|min|after|before|last)id$|^(starting|ending)(after|before)$/;
const MAY_BE_OFFSET = /^(start|from|index|position|begin)$/;

/** Whether a parameter, field or header called `name` is a position, and of which kind. */
export function positionKind(name: string): PositionKind | undefined {
  const word = folded(name.replace(/^x-/i, ''));
  if (PAGE_NUMBER.test(word)) return 'page';
  if (OFFSET.test(word)) return 'offset';
  return CURSOR.test(word) && !isSecretName(name) ? 'cursor' : undefined;
}

/** These also name years, times and places, so their value has to bear it out. */
export function mayBeOffset(name: string): boolean {
  return MAY_BE_OFFSET.test(folded(name));
}

/** Whether `name` is a page number or an offset. */
export function isCounter(name: string): boolean {
  const kind = positionKind(name);
  return kind === 'page' || kind === 'offset';
}

/** Ways of writing "no cursor" beside null and the empty string. A flag that says more overrules them. */
export const NO_CURSOR = /^(false|0|-1|null|none)$/i;

/** Whether `request` carries a cursor that leads past the first page. */
export function carriesCursor(request: PageRequest): boolean {
  return sentValues(request).some(
    ({ key, value }) => positionKind(key) === 'cursor' && !/^\*?$/.test(value) && !NO_CURSOR.test(value),
  );
}
