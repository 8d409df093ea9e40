import type { Candidate } from '../strategies/strategy';
import type { BodyFormat } from './page';

/** How a walk reads its pages: what the user said, with the rest detected. Plain data, so that it can be saved. */
export interface Plan {
  /** The first page's format. Absent until a page has been read. */
  format?: BodyFormat;
  items?: string;
  /** False while every list has been empty, since an empty one proves nothing. */
  itemsSettled: boolean;
  /** The other lists that held records on the page that settled `items`. Absent when the user chose the items. */
  sideLists?: string[];
  id?: string;
  total?: string;
  /** The top-level keys seen so far, by which a page that merely lacks its list is told from an error. */
  envelope: string[];
  /** The first is in use. The others are tried if the next page proves it wrong. */
  candidates: Candidate[];
  proven: boolean;
  /** What was seen, when every guess has failed. */
  failedGuesses?: string;
  /** Secret query parameters that next links leave out, and that the server turned out to need. */
  neededParameters: string[];
}

export function emptyPlan(): Plan {
  return { itemsSettled: false, envelope: [], candidates: [], proven: false, neededParameters: [] };
}
