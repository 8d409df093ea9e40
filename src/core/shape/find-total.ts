import { folded } from '../json/fields';
import { formatPath } from '../json/path';
import { askedSize } from '../strategies/asked-size';
import { cluesOf } from '../strategies/detect/clues';
import type { PageFacts } from '../strategies/strategy';
import { envelopeOf } from './envelope';
import { headerSignal, readCount } from './signals';
import { words } from './vocabulary';

/** Where the server states how many items there are in all. */
export function findTotal(page: PageFacts): string | undefined {
  const fields = envelopeOf(page.root, page.itemsPath);
  const named = fields.filter(({ path, key }) => {
    const parent = folded(path.at(-2) ?? '');
    // Elasticsearch's total is a lower bound unless its relation is "eq".
    if (key === 'value' && parent === 'total')
      return !fields.some((field) => field.key === 'relation' && field.node.text !== 'eq');
    const siblings = fields
      .filter((field) => field.path.slice(0, -1).join() === path.slice(0, -1).join())
      .map((field) => folded(field.key));
    const isMoney =
      folded(key) === 'total' &&
      path.length > 1 &&
      siblings.some((name) => /^(currency(code)?|subtotal|tax|vat|amount)$/.test(name));
    return words.total.test(folded(key)) && parent !== 'pages' && !isMoney;
  });
  // `count` is often this page's count or its size, and is the total only when it can be neither.
  const counts = fields.filter(
    ({ key, node }) =>
      /^((items?|records?|results?|rows?)?count|numresults)$/.test(folded(key)) &&
      Number(node.text) > page.count &&
      Number(node.text) !== askedSize(page.request)?.size,
  );
  const sources = [
    ...page.headers
      .filter(({ name }) => words.totalHeader.test(folded(name)) || folded(name) === 'contentrange')
      .filter(({ value }) => !value.startsWith('bytes'))
      .map(({ name }) => headerSignal(name)),
    ...cluesOf(page).flatMap(({ inBody, header, word, source }) =>
      !inBody && !header && words.total.test(word) ? source : [],
    ),
    ...[...named, ...counts].map(({ path }) => formatPath(path)),
  ];
  const totals = sources.filter((source) => (readCount(page, source) ?? -1) >= page.count);
  return totals.find((source) => readCount(page, source) !== page.count) ?? totals[0];
}
