import { parsePath } from '../../json/path';
import { countOf } from '../../walk/page';
import { sampledItems } from './items';
import type { Context, Paging } from './paging';
import { keysOf, nodesAt } from './reading';

/** The statements that keep a loop from running for ever, in the order in which they stand. */
export interface Guards {
  setUp: string[];
  afterResponse: string[];
  afterItems: string[];
}

const EMPTY_PAGES = 25;

export function guardsOf(context: Context, { probes, passesEmptyPages }: Paging): Guards {
  const { code, walk } = context;
  const repeated = [
    ...(probes ? [code.when('short', code.stop)] : []),
    code.fail('The server sent the same page twice.'),
  ];
  const guards: Guards = {
    setUp: [code.constant('seen', code.emptySet)],
    afterResponse: [],
    afterItems: [
      code.constant('key', code.fingerprint(idsOf(context))),
      code.when(
        passesEmptyPages ? code.and(code.hasSome('items'), code.wasSeen('key')) : code.wasSeen('key'),
        ...repeated,
      ),
      code.statement('seen.add(key)'),
    ],
  };
  if (passesEmptyPages) {
    // The user may have let the walk go on through a longer run.
    const limit = Math.max(EMPTY_PAGES, 2 * walk.pages.filter(({ ranges }) => countOf(ranges) === 0).length);
    guards.setUp.push(code.variable('empty', '0'));
    guards.afterItems.push(
      code.statement(`empty = ${code.choose(code.hasSome('items'), '0', 'empty + 1')}`),
      code.when(`empty > ${limit}`, code.fail('The server sends one empty page after another.')),
    );
  }
  if (probes) {
    const length = code.length('items');
    guards.setUp.push(
      code.variable('largest', String(assumedSize(context))),
      code.variable('short', code.false),
    );
    guards.afterResponse.push(
      code.comment(
        'A short page may only be capped, so the next is asked for. Past the end, some servers refuse.',
      ),
      code.when(
        code.and('short', code.isIn(code.status, code.list(['400', '404', '416', '422']))),
        code.stop,
      ),
    );
    guards.afterItems.push(
      code.statement(`short = ${length} < largest`),
      code.statement(`largest = ${code.larger('largest', length)}`),
    );
  }
  return guards;
}

/** A first page counts as short only where the walk has seen that it is the last. */
function assumedSize({ walk: { pages } }: Context): number {
  return pages[0].provedLast ? countOf(pages[0].ranges) + 1 : 0;
}

/** By ids where every item has one, so that a time stamp or a shuffle does not hide a repeated page. */
function idsOf(context: Context): string | undefined {
  const { code, walk } = context;
  if (!walk.plan.id) return undefined;
  const items = sampledItems(context);
  const keys = keysOf(parsePath(walk.plan.id), items);
  const ids = nodesAt(items, keys).filter(({ isEmpty, isContainer }) => !isEmpty && !isContainer);
  return ids.length === items.length ? code.map('items', 'item', code.get('item', keys)) : undefined;
}
