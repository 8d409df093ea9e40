import { folded } from '../base/names';
import type { PageRequest } from '../base/page-request';
import { words } from '../shape/vocabulary';
import { type SentValue, sentValues } from './sent-values';

/** The page size that a request asks for, and where it does so. */
export function askedSize(request: PageRequest): (SentValue & { size: number }) | undefined {
  const numbers = sentValues(request).filter(({ value }) => /^[1-9]\d{0,8}$/.test(value));
  const sizes = numbers.filter(({ key }) => words.pageSize.test(folded(key)));
  // Beside another size `first` is an offset. A limit with a prefix, such as `sysparm_limit`, may be a filter.
  const sent =
    sizes.find(({ key }) => key !== 'first') ??
    sizes.at(0) ??
    numbers.find(({ key }) => /^[a-z]+_limit$/.test(key));
  return sent && { ...sent, size: Number(sent.value) };
}
