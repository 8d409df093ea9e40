import * as v from 'valibot';
import { parseStored, storedRequest, storedWalk } from '../../core';
import { PagewalkError } from '../../core/base/errors';
import { SECTIONS, TABS } from '../../protocol';
import type { Workbench } from './workbench';

export const SAVED_PANEL_VERSION = 1;

const workbench: v.GenericSchema<unknown, Workbench> = v.looseObject({ text: v.string(), base: v.string() });
const text = v.optional(v.string());

/** What is kept of a panel. It is a released format: every later release must open test/fixtures/saved-panels. */
const savedPanel = v.object({
  version: v.literal(SAVED_PANEL_VERSION),
  form: storedRequest,
  layout: v.object({
    tab: v.picklist(TABS),
    section: v.nullable(v.picklist(SECTIONS)),
    widths: v.record(v.string(), v.number()),
  }),
  source: v.optional(
    v.variant('kind', [
      v.object({ kind: v.literal('file'), file: v.string(), text }),
      v.object({ kind: v.literal('preset') }),
    ]),
  ),
  demoPort: v.optional(v.number()),
  snapshotUri: text,
  baselineUri: text,
  workbench: v.optional(workbench),
  walk: v.optional(
    v.object({
      /** The folder of its pages, and their key in hex. */
      store: v.string(),
      key: v.string(),
      checkpoint: storedWalk,
      /** Where each child walk stands in the store, in a panel whose checkpoint does not say. */
      children: v.optional(
        v.record(
          v.string(),
          v.object({ offset: v.number(), length: v.number(), plain: v.optional(v.boolean()) }),
        ),
      ),
      picked: v.optional(v.number()),
      columns: v.optional(v.array(v.string())),
      sentForm: v.optional(storedRequest),
    }),
  ),
});

export type SavedPanel = v.InferOutput<typeof savedPanel>;

export function parseSavedPanel(state: unknown): SavedPanel {
  if (v.is(v.object({ version: v.number() }), state) && state.version > SAVED_PANEL_VERSION)
    throw new PagewalkError(
      'bad-stored-state',
      `This panel was saved in version ${state.version}, and this Pagewalk reads version ${SAVED_PANEL_VERSION}. Update Pagewalk.`,
    );
  return parseStored(savedPanel, state, "This panel's saved state");
}
