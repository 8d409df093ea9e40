import { snapshot } from '../snapshot/write';
import { csv } from './csv';
import type { Format } from './format';
import { json } from './json';
import { jsonLines } from './json-lines';

export const formats = { json, jsonl: jsonLines, csv, snapshot } as const satisfies Record<string, Format>;
export type FormatName = keyof typeof formats;
