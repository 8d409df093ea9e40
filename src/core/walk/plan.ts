import type { BodyFormat } from '../bodies/decode';
import type { Candidate } from '../strategies/strategy';

/** How a walk reads its pages: what the user said, with the rest detected. Reading a page gives a new one. */
export interface Plan {
  /** The first page's format. Absent until a page has been read. */
  readonly format?: BodyFormat;
  readonly items?: string;
  /** False while every list has been empty, since an empty one proves nothing. */
  readonly itemsSettled: boolean;
  /** The other lists that held records on the page that settled `items`. Absent when the user chose the items. */
  readonly sideLists?: string[];
  readonly id?: string;
  readonly total?: string;
  /** The top-level keys seen so far, by which a page that merely lacks its list is told from an error. */
  readonly envelope: string[];
  /** The first is in use. The others are tried if the next page proves it wrong. */
  readonly candidates: Candidate[];
  readonly proven: boolean;
  /** What was seen, when every guess has failed. */
  readonly failedGuesses?: string;
  /** Secret query parameters that next links leave out, and that the server turned out to need. */
  readonly neededParameters: string[];
}

export function emptyPlan(): Plan {
  return { itemsSettled: false, envelope: [], candidates: [], proven: false, neededParameters: [] };
}

/** Whether the next page has yet to show which way of paging is right. */
export function isGuess({ proven, candidates }: Plan): boolean {
  return !proven && (candidates.length > 1 || candidates.at(0)?.isBareGuess === true);
}
