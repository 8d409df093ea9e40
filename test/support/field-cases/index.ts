import { brokenAndCapped } from './broken-and-capped';
import type { Case } from './case';
import { linksAndCursors } from './links-and-cursors';
import { obscurePaging } from './obscure-paging';
import { offsetsAndSearches } from './offsets-and-searches';
import { severalLists } from './several-lists';
import { wholeResponses } from './whole-responses';

export const cases: Case[] = [
  ...linksAndCursors,
  ...offsetsAndSearches,
  ...obscurePaging,
  ...wholeResponses,
  ...severalLists,
  ...brokenAndCapped,
];
