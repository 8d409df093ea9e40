import assert from 'node:assert/strict';
import { cases } from '../../support/field-cases';
import { walked } from './apis';

/** Whole, but nothing in them can show it: a usual page size. */
const UNCONFIRMED =
  /^(Unpaged list of exactly|Unpaged top hundred|Envelope with a changing|Strict unpaged|Vehicle feed)/;
/** These need a setting, and stop honestly without it. */
const NEED_A_SETTING = /^(Socrata rows|Atrixware|QuickBooks query)/;
/** A POST with nothing but a total to show that it reads. */
const MAY_WRITE = /^Kraken/;

describe('APIs that were imitated without sight of the code', () => {
  for (const { name, request, handler, items, reachable } of cases) {
    it(name, async () => {
      const { path, ...rest } = request;
      const result = await walked(path, handler(), { ...rest, repeatable: MAY_WRITE.test(name) });
      if (!reachable || NEED_A_SETTING.test(name)) return assert.notEqual(result.standing, 'complete');
      // A map's keys are added, and a FHIR entry's resource is the item.
      const bare = result.items.map((item) =>
        JSON.parse(JSON.stringify(item, (key, value) => (key === '_key' ? undefined : value))),
      );
      const expected = JSON.parse(
        JSON.stringify(items.map((item) => (item as { resource?: unknown }).resource ?? item)),
      );
      assert.deepEqual(
        [bare, result.standing, result.warnings],
        [expected, UNCONFIRMED.test(name) ? 'unconfirmed' : 'complete', []],
        result.walk.verdict.message,
      );
    });
  }
});
