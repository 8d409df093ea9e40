import type { Code } from './codes';
import type { Remedy } from './remedy';

/** An error for the user. Its message names the cause, and no control or flag: `remedies` stand for those. */
export class PagewalkError extends Error {
  constructor(
    readonly code: Code,
    message: string,
    readonly remedies?: Remedy[],
  ) {
    super(message);
    this.name = 'PagewalkError';
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a Node, undici or Pagewalk error, or '' when it has none. */
export function codeOf(error: unknown): string {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : '';
}
