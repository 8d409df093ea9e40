import { fileFault } from '../file-fault';
import type { Tree } from './tree';

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

/** A structure as JSON text. It never becomes a JavaScript value, which would round its numbers. */
export function bodyJson(tree: Tree, fileName: string): string {
  if (tree.kind === 'list') return `[${tree.items.map((item) => bodyJson(item, fileName)).join(',')}]`;
  if (tree.kind === 'map') {
    const members = tree.entries.map(
      ({ key, value }) => `${JSON.stringify(key)}:${bodyJson(value, fileName)}`,
    );
    return `{${members.join(',')}}`;
  }
  if (tree.type === 'string') return JSON.stringify(tree.text);
  if (tree.type === 'null') return 'null';
  if (tree.type === 'boolean') return tree.text.toLowerCase();
  if (tree.type === 'placeholder' || JSON_NUMBER.test(tree.text)) return tree.text;
  throw fileFault(
    fileName,
    tree.line,
    'JSON cannot hold this number as it is written. Put it in quotes to send it as text, or write it like 7 or 0.5.',
  );
}
