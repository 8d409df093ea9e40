import { Journal, ResumeFolder, type Walk } from '../core';
import { messageOf } from '../core/base/errors';
import type { WalkRequest } from '../core/requests/request';
import { type Arguments, badUsage } from './arguments';
import { say } from './terminal';

/** `--resume DIR`: the folder, and what is said about it. */
export class Resuming {
  readonly journal: Journal;
  private readonly folder: ResumeFolder;
  private restored = 0;

  constructor(path: string, request: WalkRequest, args: Arguments) {
    this.folder = new ResumeFolder(path);
    try {
      if (args.has('restart')) this.folder.clear();
      this.journal = new Journal(this.folder, request, [args.text('max-items')]);
    } catch (error) {
      this.folder.close(false);
      throw withRestartAdvice(error);
    }
  }

  async restore(walk: Walk, quiet: boolean): Promise<void> {
    await walk.restore().catch((error: unknown) => Promise.reject(withRestartAdvice(error)));
    this.restored = walk.top.pages.length;
    if (this.journal.hasRestarted)
      say('The next page needs a secret of the last run, which was not kept, so the walk starts again.');
    if (this.restored > 0 && !quiet) say(`Going on after page ${this.restored}, from ${this.folder.path}.`);
  }

  /** What to do about a walk that has not reached its end. */
  advice({ pages, failedPage, nested, verdict }: Walk): string | undefined {
    if (verdict.reason === 'may-write')
      return `The walk is kept in ${this.folder.path}. --restart would drop it, and send the request anew.`;
    if (this.journal.isEmpty && !this.journal.hasLeftOut) return undefined;
    const isRefused =
      [400, 404, 409, 410, 422].includes(failedPage?.head?.status ?? 0) ||
      failedPage?.fault?.code === 'error-in-body';
    if (!nested && this.restored > 0 && pages.length === this.restored && isRefused)
      return 'The server refuses the place where the walk stopped, so its cursor has probably expired. Add --restart to start again from the first page.';
    if (!verdict.canGoOn)
      return `The walk is kept in ${this.folder.path}, but the same command is unlikely to bring more. --restart drops it.`;
    const leftOut = this.journal.hasLeftOut
      ? ' An item holds a secret, so its page and those after it are not kept, and are fetched again.'
      : '';
    return `The walk is kept in ${this.folder.path}. Run the same command to go on.${leftOut}`;
  }

  close(isDone: boolean): void {
    this.folder.close(isDone || this.journal.isEmpty);
  }
}

/** For a run without the flag that broke off where another run could have gone on. */
export function resumeHint({ pages, verdict }: Walk): string | undefined {
  const couldGoOn =
    pages.length > 0 && verdict.canGoOn && !verdict.complete && verdict.reason !== 'max-pages';
  return couldGoOn ? 'With --resume DIR, a run that breaks off can go on from its last page.' : undefined;
}

function withRestartAdvice(error: unknown): Error {
  return badUsage(`${messageOf(error)} Choose another folder, or add --restart to drop that walk.`);
}
