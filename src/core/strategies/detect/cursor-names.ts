import { folded, wordsOf } from '../../base/names';
import { sentValues } from '../sent-values';
import type { PageFacts } from '../strategy';
import { type Clue, isCount } from './clues';
import { NEXT_PARAMETERS } from './cursor-rank';
import { modelsOf, spelled } from './naming';

/** What APIs call the parameter, by what they call the value once "next" is taken off. Likeliest first. */
const SYNONYMS: readonly [stem: RegExp, names: readonly string[]][] = [
  [/^lastevaluated(.*)key$/, ['exclusive start key', 'start key']],
  [/^(last|max)(seen|item|record)?id$/, ['after', 'after id', 'starting after', '=', 'since id', 'cursor']],
  [/^(last|end)(cursor|key)$/, ['after', 'cursor', '=', 'start key', 'start after']],
  [/^lastseq$/, ['since', '=', 'after']],
  [/^batch$/, ['=', '*', 'since', 'from', 'cursor', 'after']],
  [/^after(key|id)$/, ['=', 'after', 'cursor']],
  [/^pagestart$/, ['start', 'offset']],
  [/^(page)?(number|num|no|index)$/, ['page', '=', 'page number']],
  [/cursor$/, ['=', 'cursor', 'start cursor', 'after', '*', 'page cursor']],
  [/^token$/, ['*', '=', 'pagination token', 'page token', 'continuation token', 'cursor']],
  [/token$/, ['=', '*', 'token', 'page token', 'cursor']],
  [/^continuation$/, ['=', 'continuation token', 'cursor', 'continue']],
  [/^(offset|start|skip)$/, ['=', 'offset', 'start', 'skip', '*']],
  [/offset$/, ['=', 'offset', '*', 'cursor']],
  [/^(key|id)$/, ['=', '*', 'start =', 'cursor', 'after', 'from =']],
  [/^(page)?$/, ['=', 'cursor', 'after', '*', 'page token', 'start', 'page']],
  [/./, ['=', '*', 'cursor', 'after', 'start =']],
];

/** The names under which the value of `clue` may be sent back, likeliest first. */
export function namesFor(clue: Clue, page: PageFacts, clues: readonly Clue[]): string[] {
  if (NEXT_PARAMETERS.test(clue.parent) && clue.word !== clue.parent) return [clue.key];
  const stem = stemOf(clue.key);
  const names = templatesFor(clue, stem.join(''), page).flatMap((template) => filled(template, clue, page));
  // A query is not always cased as the body is: `list-type=2` suggests `continuation-token`.
  const model = sentValues(page.request).find(({ key }) => wordsOf(key).length > 1)?.key;
  if (model && stem.length > 1) names.splice(model.includes('-') ? 0 : 2, 0, spelled(stem, [model]));

  // XML writes its elements with a capital, and its queries seldom do.
  if (/^[A-Z]/.test(clue.key) && clue.inBody && !page.request.body && stem.length === 1)
    names.splice(sentValues(page.request).some(({ key }) => /^[A-Z]/.test(key)) ? 1 : 0, 0, stem[0]);
  else if (/^[A-Z]/.test(clue.key) && clue.inBody && !page.request.body)
    names.splice(2, 0, stem.join('-'), spelled(stem, ['camelCase']));

  // A response often repeats the parameter that it was asked with, and a request may hold it already, left blank.
  const echoes = clues
    .filter((other) => other !== clue && other.inBody && other.parent === clue.parent)
    .filter((other) => names.some((name) => folded(name) === other.word));
  const blank = sentValues(page.request).filter(({ key }) =>
    /cursor|^(page|next|continuation|pagination)token$|^after$|marker/.test(folded(key)),
  );
  const isInHolder = clue.word === 'next' && /^(cursor|token|marker)s?$/.test(clue.parent);
  const holder = isInHolder ? [clue.parent.replace(/s$/, '')] : [];
  return [
    ...new Set([
      ...echoes.flatMap(({ key }) => (/^[A-Z]/.test(key) && !page.request.body ? [] : key)),
      ...holder,
      ...names,
      ...blank.map(({ key }) => key),
    ]),
  ];
}

/** The words of a name, less a "next" at either end. */
function stemOf(key: string): string[] {
  return wordsOf(key).filter((word, index, all) => word !== 'next' || (index > 0 && index < all.length - 1));
}

function templatesFor(clue: Clue, stem: string, { count }: PageFacts): readonly string[] {
  if (!isCount(clue) || !/^(page)?$/.test(stem))
    return SYNONYMS.find(([pattern]) => pattern.test(stem))?.[1] ?? [];
  // A plain `next` that equals the number of items so far is more likely an offset than a page.
  return Number(clue.text) === count && count > 2
    ? ['offset', 'start', 'skip', 'page', 'cursor']
    : ['page', 'cursor', 'page number', 'offset', 'after'];
}

/** In a template, `=` is the stem and `*` the whole name. */
function filled(template: string, clue: Clue, page: PageFacts): string[] {
  const [whole, stem] = [wordsOf(clue.key), stemOf(clue.key)];
  const parts = template.split(' ').flatMap((part) => (part === '=' ? stem : part === '*' ? whole : part));
  if (parts.length === 0) return [];
  if (!clue.header) {
    const isOwnName = template === '*' || (template === '=' && stem.length === whole.length);
    return [isOwnName ? clue.key : spelled(parts, [clue.key, ...modelsOf(page)])];
  }
  // A header's name shows neither the letter case of a parameter nor, at times, where its words part.
  const words = parts.flatMap((word) => word.split(/(?<=.)(?=token$|cursor$)/));
  const likeliest = spelled(words, [...modelsOf(page), 'snake_case']);
  return template === '=' ? [likeliest, spelled(words, ['camelCase']), words.join('_')] : [likeliest];
}
