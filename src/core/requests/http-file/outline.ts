import { linesOf } from '../file-fault';
import { METHODS } from '../request';

export interface Line {
  /** Counts from 0. */
  index: number;
  text: string;
}

/** What stands between two `###`. */
export interface Block {
  start: number;
  name?: string;
  /** From the request line on, without comments, variables and scripts. Empty when there is no request. */
  lines: Line[];
  /** Where each script begins. */
  scripts: number[];
  /** From `# @prompt name description`. */
  prompts: { name: string; description: string }[];
}

export interface Definition {
  index: number;
  name: string;
  value: string;
}

export const HTTP_METHODS: readonly string[] = [
  ...METHODS,
  'TRACE',
  'QUERY',
  'SEARCH',
  'REPORT',
  'PROPFIND',
  'GRAPHQL',
];

const TARGET = /^(?:https?:\/\/|\{\{.+\}\}|localhost\b|[\w-]+(?:\.[\w-]+)+[:/])/i;
/** JetBrains writes `> {% … %}` and httpYac `{{ … }}` on lines of their own. */
const SCRIPT_START = /^(?:[<>]\s*\{%|\{\{(?:[@+]\S*(?: \w+)?)?$)/;
/** A script in a file, a place for the response, or an assertion. */
const SCRIPT_LINE = /^(?:(?:>>?!?|<>|\?\?)\s+\S|<\s+\S+\.js$)/;

/** One pass that sorts the lines of a .http file and judges none of them. */
export function outline(fileText: string): { blocks: Block[]; definitions: Definition[] } {
  let block: Block = { start: 0, lines: [], scripts: [], prompts: [] };
  const blocks = [block];
  const definitions: Definition[] = [];
  let scriptEnd: string | undefined;
  for (const [index, text] of linesOf(fileText).entries()) {
    const line = text.trim();
    const definition = /^@([^\s=]+)\s*=(.*)$/.exec(line);
    if (line.startsWith('###')) {
      block = {
        start: index,
        name: line.replace(/^#+/, '').trim() || undefined,
        lines: [],
        scripts: [],
        prompts: [],
      };
      blocks.push(block);
      scriptEnd = undefined;
    } else if (scriptEnd || SCRIPT_START.test(line)) {
      if (!scriptEnd) block.scripts.push(index);
      scriptEnd ??= line.startsWith('{{') ? '}}' : '%}';
      if (scriptEnd === '}}' ? line === '}}' : line.endsWith('%}')) scriptEnd = undefined;
    } else if (/^(#|\/\/)/.test(line)) {
      block.name = /^(?:#+|\/\/)\s*@name(?:\s*=\s*|\s+)(\S.*)$/i.exec(line)?.[1] ?? block.name;
      const prompt = /^(?:#+|\/\/)\s*@prompt\s+([\w.-]+)\s*(.*)$/i.exec(line);
      if (prompt) block.prompts.push({ name: prompt[1], description: prompt[2] });
    } else if (definition) definitions.push({ index, name: definition[1], value: definition[2].trim() });
    else if (SCRIPT_LINE.test(line)) block.scripts.push(index);
    else if (block.lines.length > 0 || isRequestLine(line)) block.lines.push({ index, text });
  }
  return { blocks, definitions };
}

/** Each request of a .http file, by the line of its method and URL, which counts from 0. */
export function findHttpRequests(text: string): { line: number; name?: string }[] {
  return outline(text).blocks.flatMap(({ lines, name }) =>
    lines.length > 0 ? { line: lines[0].index, ...(name && { name }) } : [],
  );
}

function isRequestLine(line: string): boolean {
  const [word, target = ''] = line.split(/\s+/, 2);
  if (target && (HTTP_METHODS.includes(word.toUpperCase()) || /^curl(\.exe)?$/i.test(word))) return true;
  // A misspelt method counts, so that running it can say what is wrong.
  return TARGET.test(line) || (/^[A-Z]+$/.test(word) && (TARGET.test(target) || target.startsWith('/')));
}
