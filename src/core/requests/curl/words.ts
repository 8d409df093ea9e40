import { PagewalkError } from '../../base/errors';

/** A command as its shell would hand it to curl. */
export interface Words {
  words: string[];
  /** Pipes, redirections and further commands. */
  ignored: string[];
}

/** The target is a file name or a stream. */
export const REDIRECTION = /(?:\d|&)?(?:>>?|<{1,3})(?:&[\d-]|[ \t]*(?:"[^"]*"|'[^']*'|[^\s|;&]*))/y;

export function badCommand(message: string): PagewalkError {
  return new PagewalkError('bad-curl', message);
}

export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Whether the unquoted character at `at` ends the command. */
export function endsCommand(text: string, at: number, inWord: boolean): boolean {
  // A shell would cut a bare URL at "&", and a command at a line break that lacks its mark. Nobody means that.
  if (text[at] === '&') return !(inWord && /[^\s&]/.test(text.charAt(at + 1)));
  if (text[at] === '\n') return !matchAt(/\s*(?:-|\^?["']?https?:)/y, text, at);
  return text[at] === '|';
}

/** Names what follows the command by its first word only, as the rest may hold a key. */
export function nameOfRest(rest: string): string[] {
  const [, operator, word] = /^\s*([|&;]*)\s*([a-z][\w.-]{0,19}(?=\s|$))?/i.exec(rest) ?? [];
  if (/^[\s|&;]*$/.test(rest)) return [];
  return [operator ? `${operator} ${word ?? '…'}` : 'the lines after the command'];
}

export function nameOfRedirection(redirection: string): string {
  return redirection.includes('<<') ? '<<' : redirection;
}
