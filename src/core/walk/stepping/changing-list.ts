import type { Page } from '../page';
import { PageLoader } from '../page-loader';
import { emptyPlan } from '../plan';
import type { PageRead } from '../reading/read-page';

/** Where the second page repeats or lacks the list that was chosen while another has changed, that one is the items. */
export async function withChangingList(read: PageRead, from: Page, loader: PageLoader): Promise<PageRead> {
  const { page, plan } = read;
  const standsStill = page.fault
    ? page.fault.code === 'path-not-found'
    : page.fingerprint === from.fingerprint || page.fingerprint === '';
  if (from.number > 1 || !from.otherLists || !standsStill) return read;
  for (const { path } of from.otherLists.filter(({ kind }) => kind !== 'attached')) {
    const other = new PageLoader({ ...loader.request, items: path }, loader.connection, loader.store);
    const first = await other.reread(from, emptyPlan());
    const { candidates, neededParameters } = plan;
    const sideLists = [plan.items ?? '', ...(plan.sideLists ?? [])].filter((list) => list !== path);
    const changed = { ...first.plan, candidates, neededParameters, sideLists };
    const second = await loader.reread(page, changed, (await loader.reread(from, changed)).page);
    if (second.page.fingerprint !== '' && second.page.fingerprint !== first.page.fingerprint) return second;
  }
  return read;
}
