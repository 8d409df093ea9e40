import type { PageRequest } from '../http/page-request';
import { folded } from '../json/fields';
import { words } from '../shape/vocabulary';
import { type SentValue, sentValues } from './sent-values';

/** The page size that a request asks for, and where it does so. */
export function askedSize(request: PageRequest): (SentValue & { size: number }) | undefined {
  const sent = sentValues(request).find(
    ({ key, value }) => words.pageSize.test(folded(key)) && /^[1-9]\d{0,8}$/.test(value),
  );
  return sent && { ...sent, size: Number(sent.value) };
}
