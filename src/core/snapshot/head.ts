import * as v from 'valibot';
import type { Code } from '../base/codes';
import { SEVERITIES } from '../base/finding';
import type { Masked } from '../base/masked';
import { STRATEGIES } from '../strategies/options';

const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const masked = v.custom<Masked>((value) => typeof value === 'string');
const code = v.custom<Code>((value) => typeof value === 'string');
const optionalText = v.optional(v.string());

/** All of a snapshot but its items. Keys that are not known are passed over, so that a version can gain some. */
export const headSchema = v.object({
  format: v.string(),
  version: v.number(),
  createdAt: v.string(),
  request: v.object({
    method: v.string(),
    url: v.pipe(masked, v.url()),
    headers: v.array(v.object({ name: v.string(), value: masked })),
    body: v.optional(masked),
    preset: optionalText,
  }),
  /** The keys of a request file. Absent from the first snapshots. */
  written: v.optional(v.custom<object>((value) => typeof value === 'object' && value !== null)),
  pagination: v.optional(v.looseObject({ strategy: v.picklist(STRATEGIES) })),
  paths: v.object({
    items: optionalText,
    moreItems: v.optional(v.array(v.string())),
    id: optionalText,
    total: optionalText,
  }),
  complete: v.boolean(),
  /** Absent from the first snapshots, which knew no doubt. */
  confirmed: v.optional(v.boolean()),
  stop: v.object({ reason: code, message: v.string() }),
  masked: v.boolean(),
  overridden: v.boolean(),
  findings: v.array(
    v.object({
      code,
      severity: v.picklist(SEVERITIES),
      pages: v.array(count),
      message: v.string(),
      advice: v.string(),
    }),
  ),
  pages: v.array(
    v.object({
      url: v.pipe(v.string(), v.url()),
      status: v.nullable(count),
      items: count,
      total: v.optional(count),
      afterGap: v.optional(v.boolean()),
      failure: optionalText,
      linkHeader: optionalText,
      links: v.array(v.object({ rel: v.string(), target: v.string(), source: optionalText })),
    }),
  ),
  itemCount: count,
});

export type SnapshotHead = v.InferOutput<typeof headSchema>;
export type SnapshotPage = SnapshotHead['pages'][number];
