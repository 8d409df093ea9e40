import { folded } from '../../json/fields';
import { askedSize } from '../asked-size';
import type { Pagination, Place } from '../options';
import { sentValues } from '../sent-values';
import type { PageFacts } from '../strategy';

export type Destination = Required<Pick<Pagination, 'param' | 'in'>>;

/** `nextPageToken` as next, page and token. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z\d]+/g) ?? []).map((word) => word.toLowerCase());
}

/** `words` joined in the letter case of the first of `models` that shows one. */
export function spelled(words: readonly string[], models: readonly string[]): string {
  const model = models.find((name) => wordsOf(name).length > 1) ?? models[0] ?? '';
  const capital = (word: string): string => word[0].toUpperCase() + word.slice(1);
  if (/^[A-Z_]{3,}$/.test(model)) return words.join('_').toUpperCase();
  if (/^[A-Z][^-]*$/.test(model)) return words.map(capital).join(model.includes('_') ? '_' : '');
  if (/[a-z][A-Z]/.test(model))
    return words.map((word, index) => (index > 0 ? capital(word) : word)).join('');
  return words.join(/^[a-z]+-[a-z-]+$/.test(model) ? '-' : '_');
}

/** The names from which the API's letter case can be told: those of its request, its envelope and its items. */
export function modelsOf({ request, root, lastItem }: PageFacts): string[] {
  return [
    ...sentValues(request).map(({ key }) => key),
    ...(root?.keys() ?? []),
    ...(lastItem?.keys() ?? []),
  ].slice(0, 100);
}

/**
 * Where each of `names` would go, likeliest first: where the request has it already, or else beside the page size,
 * so that `page[size]` suggests `page[after]` and `paging.limit` suggests `paging.offset`.
 */
export function destinationsFor(
  names: readonly string[],
  { request }: PageFacts,
  given: Pagination,
): Destination[] {
  const sent = sentValues(request).filter((value) => !given.in || value.in === given.in);
  const size = askedSize(request);
  const place: Place = given.in ?? size?.in ?? (request.body ? 'body' : 'query');
  if (given.param) {
    const known = sent.find(({ param }) => param === given.param);
    const other: Destination[] =
      request.body && !known && !given.in
        ? [{ param: given.param, in: place === 'query' ? 'body' : 'query' }]
        : [];
    return [{ param: given.param, in: known?.in ?? place }, ...other];
  }

  const present = names.flatMap((name) => sent.filter(({ key }) => folded(key) === folded(name)));
  const at = size?.in === place ? size.param.lastIndexOf(size.key) : -1;
  const beside = (name: string): string =>
    size && at >= 0 ? size.param.slice(0, at) + name + size.param.slice(at + size.key.length) : name;
  // `$top` suggests `$skip`, but an API may give the mark to its standard parameters alone.
  const mark = /^[$_]/.exec(size?.key ?? '')?.[0];
  const marked = mark ? names.slice(0, 1).map((name) => mark + name) : [];
  const guessed = [...marked, ...names].map((name): Destination => ({ param: beside(name), in: place }));
  // A POST may take its paging in the query, whatever its body holds.
  if (request.body && !given.in && names.length > 0)
    guessed.splice(size ? 3 : 2, 0, { param: names[0], in: place === 'query' ? 'body' : 'query' });
  return [...present.map(({ param, in: where }) => ({ param, in: where })), ...guessed];
}
