import { sensitiveOf } from '../walk/record';
import { describe } from '../strategies/catalogue';
import type { Recipe } from './recipe';
import type { EnvVariable } from './request/env-variables';

/** The variables that the code has used so far. */
export function variablesOf({ template }: Recipe): EnvVariable[] {
  return template.variables.all.filter((variable) => template.slots.used.has(variable));
}

/** The text of a script's opening comment. Its first two lines are fixed, since Python looks for an encoding there. */
export function preamble(recipe: Recipe, needs: string, notes: readonly string[]): string[] {
  const { walk, pagination } = recipe;
  const { proven, candidates } = walk.plan;
  const isGuess = !proven && (candidates.length > 1 || candidates[0].isBareGuess);
  const variables = variablesOf(recipe);
  const width = Math.max(...variables.map(({ name }) => name.length));
  return [
    'Fetches every page, and prints the items as one JSON array.',
    needs,
    `${describe(pagination)}.`,
    ...(isGuess ? ['That is a guess, which no second page has tested.'] : []),
    ...(sensitiveOf(walk).sensitive ? ['The fields that Pagewalk masks are printed as they come.'] : []),
    ...notes,
    ...(variables.length > 0 ? ['', 'Set these environment variables:'] : []),
    ...variables.map(({ name, place }) => `  ${name.padEnd(width)}  for ${place}`),
  ];
}
