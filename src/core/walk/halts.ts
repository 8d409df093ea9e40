import { howToRaise } from '../base/limits';
import { counted } from '../base/wording';

/** A stop that came from our side, and from which the walk can go on. */
export interface Halt {
  reason: string;
  message: string;
}

export const stopped: Halt = { reason: 'stopped', message: 'The walk was stopped before the last page.' };

export const interrupted: Halt = {
  reason: 'interrupted',
  message: 'The walk was interrupted when the editor reloaded or its extension host restarted.',
};

export function itemLimit(limit: number): Halt {
  return { reason: 'max-items', message: `Stopped at your limit of ${counted(limit, 'item')}.` };
}

export function pageLimit(limit: number, given: boolean): Halt {
  const pages = counted(limit, 'page');
  return given
    ? { reason: 'max-pages', message: `Stopped at your limit of ${pages}.` }
    : {
        reason: 'page-limit',
        message: `Paused at the limit of ${pages} in one go, and there are more. In the panel, Resume goes on. ${howToRaise('maxPages')}`,
      };
}

export function emptyRun(length: number): Halt {
  return {
    reason: 'empty-pages',
    message: `Paused after ${length} empty pages in a row, each of which pointed to another.`,
  };
}
