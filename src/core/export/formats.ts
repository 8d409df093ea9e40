import type { Format } from './format';
import { json } from './json';
import { jsonLines } from './json-lines';

export const formats = { json, jsonl: jsonLines } as const satisfies Record<string, Format>;
export type FormatName = keyof typeof formats;
