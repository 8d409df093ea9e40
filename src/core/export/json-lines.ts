import { oneLine } from '../json/print';
import { type Format, streaming } from './format';

const LINE_END = Buffer.from('\n');

export const jsonLines: Format = {
  label: 'JSON Lines',
  extension: 'jsonl',
  ...streaming(() => ({
    add: (items) => Buffer.concat(items.flatMap((item) => [oneLine(item), LINE_END])),
    finish: () => Buffer.alloc(0),
  })),
};
