import { folded } from '../../json/fields';
import { sentValues } from '../sent-values';
import type { PageFacts } from '../strategy';
import { type Clue, isCount } from './clues';
import { modelsOf, spelled, wordsOf } from './naming';

/** What APIs call the parameter, by what they call the value once "next" is taken off. Likeliest first. */
const SYNONYMS: readonly [stem: RegExp, names: readonly string[]][] = [
  [/^lastevaluated(.*)key$/, ['exclusive start key', 'start key']],
  [/^(last|max)(seen|item|record)?id$/, ['after', 'after id', 'starting after', '=', 'since id', 'cursor']],
  [/^(last|end)(cursor|key)$/, ['after', 'cursor', '=', 'start key', 'start after']],
  [/^pagestart$/, ['start', 'offset']],
  [/^(page)?(number|num|no|index)$/, ['page', '=', 'page number']],
  [/cursor$/, ['=', 'cursor', 'start cursor', 'after', '*', 'page cursor']],
  [/^token$/, ['*', '=', 'pagination token', 'page token', 'continuation token', 'cursor']],
  [/token$/, ['=', '*', 'token', 'page token', 'cursor']],
  [/^continuation$/, ['=', 'continuation token', 'cursor', 'continue']],
  [/^(offset|start|skip)$/, ['=', 'offset', 'start', 'skip', '*']],
  [/^(key|id)$/, ['=', '*', 'start =', 'after', 'from =', 'cursor']],
  [/^(page)?$/, ['=', 'cursor', 'after', '*', 'page token', 'start', 'page']],
  [/./, ['=', '*', 'cursor', 'after', 'start =']],
];

/** The names under which the value of `clue` may be sent back. Above, `=` is the stem and `*` the whole name. */
export function namesFor(clue: Clue, page: PageFacts, clues: readonly Clue[]): string[] {
  const whole = wordsOf(clue.key);
  const stem = whole.filter((word, index) => word !== 'next' || (index > 0 && index < whole.length - 1));
  const models = clue.header ? [...modelsOf(page), 'snake_case'] : [clue.key, ...modelsOf(page)];
  const isNumber = isCount(clue) && /^(page)?$/.test(stem.join(''));
  const numbered =
    Number(clue.text) === page.count && page.count > 2
      ? ['offset', 'start', 'skip', 'page', 'cursor']
      : ['page', 'cursor', 'page number', 'offset', 'after'];
  const templates = isNumber
    ? numbered
    : (SYNONYMS.find(([pattern]) => pattern.test(stem.join('')))?.[1] ?? []);

  const names = templates.flatMap((template) => {
    if (template === '*' && !clue.header) return clue.key;
    const parts = template.split(' ').flatMap((part) => (part === '=' ? stem : part === '*' ? whole : part));
    if (template === '=' && stem.length === whole.length && !clue.header) return clue.key;
    // A header's name shows neither the letter case of a parameter nor, at times, where its words part.
    const words = clue.header ? parts.flatMap((word) => word.split(/(?<=.)(?=token$|cursor$)/)) : parts;
    if (words.length === 0) return [];
    return clue.header && template === '='
      ? [spelled(words, models), spelled(words, ['camelCase']), words.join('_')]
      : spelled(words, models);
  });

  // A response often repeats the parameter that it was asked with, and a request may hold it already, left blank.
  const echoes = clues.filter(
    (other) =>
      other !== clue &&
      other.inBody &&
      other.parent === clue.parent &&
      names.some((name) => folded(name) === other.word),
  );
  const blank = sentValues(page.request).filter(({ key }) =>
    /cursor|^(page|next|continuation|pagination)token$|^after$|marker/.test(folded(key)),
  );
  const holder =
    clue.word === 'next' && /^(cursor|token|marker)s?$/.test(clue.parent)
      ? [clue.parent.replace(/s$/, '')]
      : [];
  return [...new Set([...echoes.map(({ key }) => key), ...holder, ...names, ...blank.map(({ key }) => key)])];
}
