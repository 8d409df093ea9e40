import { type Document, LineCounter, type ParsedNode, isAlias, isMap, isScalar, parseDocument } from 'yaml';
import { fileFault, linesOf } from '../file-fault';

/** A value of a YAML or JSON file, with its line and the text that was typed. */
export type Tree = { line: number } & (
  | { kind: 'scalar'; text: string; type: 'string' | 'number' | 'boolean' | 'null' | 'placeholder' }
  | { kind: 'list'; items: Tree[]; text?: string }
  | { kind: 'map'; entries: Entry[]; text?: string }
);

export interface Entry {
  key: string;
  line: number;
  value: Tree;
}

/** Aliases multiply, and can refer to themselves. */
const MAX_VALUES = 200_000;
const MAX_DEPTH = 200;

const QUOTE_IT = 'Put the value in quotes.';
/** The parser's own messages quote the text, which may be a key. */
const SYNTAX_FAULTS: Readonly<Record<string, string | undefined>> = {
  TAB_AS_INDENT: 'The line is indented with a tab. YAML takes spaces only.',
  BAD_INDENT: 'The indentation is off, or a bracket is not closed.',
  BAD_DQ_ESCAPE: 'A backslash in double quotes begins no known escape. Write it twice.',
  BLOCK_AS_IMPLICIT_KEY: 'The indentation is off, or a value holds ": " and needs quotes.',
  MULTILINE_IMPLICIT_KEY: 'A key needs a colon and a space after it.',
  MISSING_CHAR: 'A quote, bracket, comma or colon is missing here or just before.',
  BLOCK_IN_FLOW: 'A comma or a bracket is missing here or just before.',
  MULTIPLE_DOCS: 'A second document begins here. A file holds one request.',
  TAG_RESOLVE_FAILED: `YAML takes a value that begins with "!" for a tag. ${QUOTE_IT}`,
  BAD_SCALAR_START: `A value begins with a character that YAML reserves. ${QUOTE_IT}`,
};

/** What YAML would take for a map or a list: a placeholder, and a path such as `["odd.key"].items`. */
const MISREAD =
  /\{\{[\w $.:|%@*[\]-]*\}\}|(?<=^(?:items|id|total): +)\[ *(?:\*|-?\d+|"[^"\n]*"|'[^'\n]*') *\].*?(?= +#|\s*$)/gim;
const JSON_COMMENT_OR_TAB = /("[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\n]*')|\/\/.*|\/\*[^]*?(?:\*\/|$)|\t/g;

export function readTree(fileText: string, fileName: string): Tree {
  let text = withoutPasteMarks(linesOf(fileText).join('\n'));
  const json = /\.jsonc?$/i.test(fileName) && /^\s*[{[/]/.test(text);
  if (json)
    text = text.replace(JSON_COMMENT_OR_TAB, (all, string?: string) => string ?? all.replace(/./g, ' '));
  const { masked, restore } = mask(text);
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => Math.max(1, lineCounter.linePos(offset).line);
  const document: Document.Parsed = parseDocument(masked, {
    lineCounter,
    prettyErrors: false,
    uniqueKeys: false,
  });

  const fault = document.errors.at(0) ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (fault) {
    const cause = SYNTAX_FAULTS[fault.code] ?? 'Check its quotes, brackets and commas.';
    throw fileFault(fileName, lineAt(fault.pos[0]), `This is not valid ${json ? 'JSON' : 'YAML'}. ${cause}`);
  }

  let values = 0;
  function treeOf(node: ParsedNode | null, near: number, depth: number): Tree {
    if (!node) return { kind: 'scalar', line: near, text: '', type: 'null' };
    const line = lineAt(node.range[0]);
    if (++values > MAX_VALUES || depth > MAX_DEPTH)
      throw fileFault(fileName, line, 'The file is too large or too deeply nested for a request.');
    if (isAlias(node)) {
      const target = node.resolve(document) as ParsedNode | undefined;
      if (target) return treeOf(target, line, depth + 1);
      throw fileFault(fileName, line, `YAML takes a value that begins with "*" for an alias. ${QUOTE_IT}`);
    }
    if (isScalar(node)) {
      if (node.anchor && node.source === '')
        throw fileFault(fileName, line, `YAML takes a value that begins with "&" for an anchor. ${QUOTE_IT}`);
      const text = restore(node.source);
      const bare = json && node.type === 'PLAIN' && text !== node.source;
      // YAML would quietly make a string of NaN, or of two numbers with no comma between them.
      if (json && !bare && node.type === 'PLAIN' && typeof node.value === 'string')
        throw fileFault(
          fileName,
          line,
          'This is not valid JSON. A word has no quotes, or a comma is missing.',
        );
      return { kind: 'scalar', line, text, type: bare ? 'placeholder' : typeOf(node.value) };
    }
    const text = node.flow && !json ? restore(masked.slice(node.range[0], node.range[1])) : undefined;
    if (!isMap(node)) {
      // In `[a: 1]` the parser wraps the pair in a map, so every item is a node.
      return { kind: 'list', line, text, items: node.items.map((item) => treeOf(item, line, depth + 1)) };
    }
    const entries = node.items.map((pair) => {
      const key = treeOf(pair.key, line, depth + 1);
      return { key: key.text ?? '', line: key.line, value: treeOf(pair.value, key.line, depth + 1) };
    });
    return { kind: 'map', line, text, entries };
  }
  return treeOf(document.contents, 1, 0);
}

/** A code fence and no-break spaces come along when a file is copied from a web page. The lines keep their numbers. */
function withoutPasteMarks(text: string): string {
  return text
    .replace(/^```\w*$/gm, '')
    .replace(/^[ \u00a0]*[\w-]+:[ \u00a0]/gm, (key) => key.replaceAll('\u00a0', ' '));
}

function typeOf(value: unknown): 'string' | 'number' | 'boolean' | 'null' {
  const type = typeof value;
  if (value === null) return 'null';
  return type === 'number' || type === 'boolean' ? type : 'string';
}

/** Swaps what YAML would misread for a plain word, on the same line, and gives the way back. */
function mask(text: string): { masked: string; restore: (text: string) => string } {
  let mark = 'qZ';
  while (text.includes(mark)) mark += 'Z';
  const hidden: string[] = [];
  const marks = new RegExp(`${mark}(\\d+)_`, 'g');
  return {
    masked: text.replace(MISREAD, (piece) => `${mark}${hidden.push(piece) - 1}_`),
    restore: (value) => value.replace(marks, (whole, index: string) => hidden[Number(index)] ?? whole),
  };
}
