import type { Language } from '../language';
import type { Recipe } from '../recipe';
import type { LinkReading } from './link-reading';

export interface Context extends Recipe {
  code: Language;
  /** Quotes a text of the template. */
  text: (marked: string) => string;
}

export type RequestPart = 'url' | 'method' | 'headers' | 'body';

/** A strategy's share of the loop. Its statements can use `response`, `data` and `items`. */
export interface Paging {
  /** The statements before the loop. */
  setUp: string[];
  /** The statements that end the loop or make the next request. */
  advance: string[];
  /** The parts of the request that they assign to. */
  changes: RequestPart[];
  /** Whether they set a value inside `body`. */
  editsBody?: boolean;
  /** A body that later pages have although the first has none. */
  laterBody?: string;
  /** Whether the loop can go on after an empty page. */
  passesEmptyPages: boolean;
  /** Whether it has only the page after the last to tell it of the end. */
  probes?: boolean;
  followsLinks?: boolean;
  link?: LinkReading;
}
