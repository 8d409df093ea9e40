import { csv } from './export/csv';
import type { Format } from './export/format';
import { json } from './export/json';
import { jsonLines } from './export/json-lines';
import { snapshot } from './snapshot/write';

export const formats = { json, jsonl: jsonLines, csv, snapshot } as const satisfies Record<string, Format>;
export type FormatName = keyof typeof formats;
