import {
  REDIRECTION,
  type Words,
  badCommand,
  endsCommand,
  matchAt,
  nameOfRedirection,
  nameOfRest,
} from './words';

/** Not `%C3%A9`, in which percent-encoding only looks like a variable. */
const VARIABLE = /%(?![\da-f]{2}(?:%|\w*%[\da-f]{2}))([a-z_]\w*)%/iy;
/** Only a browser writes these. */
const BROWSER_CARETS = /(?:^|\s)\^"|\^\\\^"|\^%\^|"\^\{/;

/** Whether `command`, of which `text` is the part after "curl", is written for Windows cmd. */
export function isForCmd(command: string, text: string): boolean {
  const signs = [...text.matchAll(/\^"|\^\\\^"|\^[ \t]*\n|\\\n|\\.|"[^"\\]*(?:\\[^][^"\\]*)*"|'/g)].map(
    ([sign]) => sign,
  );
  const quote = signs.find((sign) => sign === "'" || /^\^.*"$/.test(sign));
  if (quote !== undefined) return quote !== "'";
  if (signs.includes('\\\n')) return false;
  if (signs.some((sign) => sign.startsWith('^')) || BROWSER_CARETS.test(text)) return true;
  if (/^\s*[a-z]:\\/i.test(command) || /[{[,]""\w|"\^?%"[\da-f]{2}/i.test(text)) return true;
  if (/\$[{(a-z_]|`/i.test(text)) return false;
  const variables = [...text.matchAll(new RegExp(VARIABLE.source, 'gi'))];
  return /curl\.exe\s/i.test(command) || variables.some(([, name]) => !/^[a-z]+$/.test(name));
}

/** Two programs read a Windows command line: cmd takes its carets off, and then curl splits what is left. */
export function cmdWords(text: string): Words {
  const fromBrowser = BROWSER_CARETS.test(text);
  const ignored: string[] = [];
  let line = '';
  let quoted = false;
  for (let at = 0; at < text.length;) {
    const variable = matchAt(VARIABLE, text, at);
    const between = /\s/.test(text.charAt(at - 1));
    const redirection = !quoted && (between || /[<>]/.test(text[at])) && matchAt(REDIRECTION, text, at);
    // Some versions of Chrome put carets inside plain quotes too.
    const caret = (!quoted || fromBrowser) && matchAt(/\^(?:[ \t]*\n(\n?)|([^]?))/y, text, at);
    if (variable) line += `{{env:${variable[1]}}}`;
    else if (caret) line += caret[1] ?? caret[2];
    else if (redirection) ignored.push(nameOfRedirection(redirection[0]));
    else if (!quoted && endsCommand(text, at, !between)) {
      ignored.push(...nameOfRest(text.slice(at)));
      break;
    } else {
      if (text[at] === '"') quoted = !quoted;
      line += text[at];
    }
    // After \" cmd itself believes that the quotes have ended, and would cut a JSON body at its next "|" or "&".
    if (!caret && text[at] === '"' && /(?<!\\)(\\\\)*\\$/.test(text.slice(Math.max(0, at - 64), at)))
      quoted = !quoted;
    at += (variable || caret || redirection || [' '])[0].length;
  }
  return { words: splitArguments(line, fromBrowser), ignored };
}

/** By the rules of Microsoft's C runtime, except that a browser doubles every backslash and means one. */
function splitArguments(line: string, fromBrowser: boolean): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quoted = false;
  for (let at = 0; at < line.length;) {
    if (!quoted && /\s/.test(line[at])) {
      if (word !== undefined) words.push(word);
      word = undefined;
      at++;
      continue;
    }
    word ??= '';
    const count = matchAt(/\\+/y, line, at)?.[0].length ?? 0;
    if (count > 0) {
      at += count;
      if (line[at] !== '"') word += '\\'.repeat(fromBrowser ? Math.ceil(count / 2) : count);
      else word += '\\'.repeat(count >> 1) + (count % 2 === 1 ? line[at++] : '');
    } else if (quoted && line.startsWith('""', at)) {
      word += '"';
      at += 2;
    } else if (line[at++] === '"') quoted = !quoted;
    else word += line[at - 1];
  }
  if (quoted) throw badCommand('A quote in the command is not closed. Copy the whole command again.');
  return word === undefined ? words : [...words, word];
}
