import { folded } from '../../json/fields';
import { readCount } from '../../shape/signals';
import { words } from '../../shape/vocabulary';
import { askedSize } from '../asked-size';
import type { Pagination } from '../options';
import { sentNumber } from '../sending';
import { type SentValue, sentValues } from '../sent-values';
import type { PageFacts } from '../strategy';
import { type Clue, isCount } from './clues';
import { destinationsFor, modelsOf, spelled } from './naming';

export const PAGE_NUMBER = /^((current|cur|this)?page(number|num|nr|no|index|idx)?|paged|pg|p|pn)$/;
export const OFFSET =
  /^((result|record|row|page|item|current)?offset|skip(count)?|start(at|index|row|record|position|pos)|first(result|row|record))$/;
/** These also name years, times and places, so they count only where they stand at the beginning. */
const MAY_BE_OFFSET = /^(start|from|index|position|begin)$/;

/** Where the response states its number of pages. */
export function findPageCount(page: PageFacts, clues: readonly Clue[]): string | undefined {
  const size = askedSize(page.request);
  return clues.find(({ word, parent, source, text }) => {
    const named =
      words.totalPages.test(word) || (/^pages$/.test(parent) && /^(total|count|last)$/.test(word));
    // `page_count` is at times the number of items on this page.
    const isSize =
      word === 'pagecount' &&
      (folded(size?.key ?? '') === word || (Number(text) === page.count && page.total !== undefined));
    return named && !isSize && readCount(page, source) !== undefined;
  })?.source;
}

/** Offsets and page numbers that the request carries or the response repeats, the request's first. */
export function numberings(page: PageFacts, clues: readonly Clue[], given: Pagination): Pagination[] {
  const totalPages = findPageCount(page, clues);
  const sent = sentValues(page.request).filter(({ value }) => isCount({ text: value }));
  const counts = clues.filter(isCount);
  const isOffset = (word: string, text: string): boolean =>
    OFFSET.test(word) || (MAY_BE_OFFSET.test(word) && Number(text) <= 1);
  const pageEcho = counts.find(
    ({ word, parent }) =>
      (PAGE_NUMBER.test(word) && word.length > 2) ||
      (/^(number|current|index)$/.test(word) && (/^pag/.test(parent) || totalPages !== undefined)),
  );
  const offsetEcho = counts.find(
    (clue) =>
      clue !== pageEcho &&
      isOffset(clue.word, clue.text) &&
      (Number(clue.text) <= 1 || sent.some(({ value }) => value === clue.text)),
  );
  const isPageParameter = ({ key, param, value }: SentValue): boolean =>
    (PAGE_NUMBER.test(folded(key)) && (key.length > 2 || Number(value) <= 1 || pageEcho?.text === value)) ||
    /^pag\w*\W(number|num|index|current)\W?$/i.test(param) ||
    (pageEcho?.word === folded(key) && pageEcho.text === value);

  const sentPage = sent.find(isPageParameter);
  const sentOffset = sent.find(
    ({ key, value }) =>
      key !== sentPage?.key &&
      (isOffset(folded(key), value) ||
        (MAY_BE_OFFSET.test(folded(key)) &&
          counts.some(
            (clue) => clue.word === folded(key) && clue.text === value && Number(value) < (page.total ?? 0),
          ))),
  );
  const pages =
    sentPage || pageEcho || totalPages
      ? pageNumberings(page, { ...given, ...placeOf(sentPage, given) }, pageEcho, totalPages)
      : [];
  const offsets =
    sentOffset || offsetEcho
      ? offsetNumberings(page, { ...given, ...placeOf(sentOffset, given) }, offsetEcho)
      : [];
  if (given.strategy === 'page' || given.strategy === 'offset')
    return given.strategy === 'page' ? pages : offsets;
  if (sentPage || sentOffset) return sentPage ? pages : offsets;
  return totalPages || !offsetEcho
    ? [...pages.slice(0, 4), ...offsets]
    : [...offsets.slice(0, pages.length > 0 ? 3 : undefined), ...pages];
}

function placeOf(sent: SentValue | undefined, given: Pagination): Partial<Pagination> {
  return sent && !given.param ? { param: sent.param, in: sent.in } : {};
}

export function pageNumberings(
  page: PageFacts,
  given: Pagination,
  echo?: Clue,
  totalPages?: string,
): Pagination[] {
  const models = modelsOf(page);
  const own = echo?.inBody && /^pag/.test(echo.word) ? [echo.key] : [];
  const inBrackets = /^page\W/.test(askedSize(page.request)?.param ?? '') ? ['number'] : [];
  const others = [['page'], ['page', 'number'], ['page', 'no'], ['page', 'num'], ['page', 'index']].map(
    (name) => spelled(name, models),
  );
  const names = [
    ...new Set([...inBrackets, ...own, others[0], ...(echo?.inBody ? [echo.key] : []), ...others, 'p']),
  ];

  return destinationsFor(names, page, given).flatMap((destination, index) => {
    const asked = sentNumber(page.request, destination)?.number;
    const known =
      asked === undefined && !echo ? undefined : Math.min(1, Math.max(asked ?? 0, Number(echo?.text ?? 0)));
    // Where nothing tells, page 1 is tried before page 2: if it is the same page again, nothing is lost.
    const starts =
      known === undefined || (known === 0 && asked === undefined && index === 0) ? [0, 1] : [known];
    // A server that counts from 1 may take a request for page 0 as one for page 1.
    return (given.start !== undefined ? [given.start] : asked === 0 && !echo ? [0, 1] : starts).map(
      (start): Pagination => ({ strategy: 'page', ...destination, start, totalPages }),
    );
  });
}

export function offsetNumberings(page: PageFacts, given: Pagination, echo?: Clue): Pagination[] {
  const size = folded(askedSize(page.request)?.key ?? '');
  const byPair = { top: 'skip', take: 'skip', size: 'from', rows: 'start', maxresults: 'startAt' }[size];
  const others = ['offset', 'skip', 'start', '$skip', 'from', 'startIndex'].map((name) =>
    /^[a-z]+$/.test(name) ? spelled([name], modelsOf(page)) : name,
  );
  const own = echo?.inBody ? [echo.key, ...(echo.word === 'skip' ? ['$skip'] : [])] : [];
  const names = [...new Set([...own, ...(byPair ? [byPair] : []), ...others])];

  return destinationsFor(names, page, given).map((destination): Pagination => {
    const asked = sentNumber(page.request, destination)?.number;
    const isOwn = echo !== undefined && folded(destination.param).endsWith(echo.word);
    const fromOne =
      isOwn && Number(echo.text) === 1 && !asked
        ? true
        : (asked ?? 0) >= 1 &&
          (asked ?? 0) % Math.max(2, page.count) === 1 &&
          !/offset|skip/i.test(destination.param);
    return { strategy: 'offset', ...destination, start: given.start ?? (fromOne ? 1 : 0) };
  });
}
