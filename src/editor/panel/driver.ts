import { tidyUrl } from '../../core/http/url';
import { prepare } from '../../core/requests/prepare';
import { type Page, type Relation, linksOf } from '../../core/walk/page';
import { Walk } from '../../core/walk/walk';
import { walkServices } from '../settings';
import type { Result, Session } from './session';

/** Drives a session's walk. Presses are taken in turn, so that a quick second one is not lost. */
export class Driver {
  private queue: Promise<unknown> = Promise.resolve();
  /** Counts the presses of Stop, each of which drops what was waiting. */
  private stops = 0;

  constructor(private readonly session: Session) {}

  /** Starts a new walk. A request that cannot be sent leaves the old one as it is. */
  send(): Promise<void> {
    const { session } = this;
    prepare(session.form);
    if (tidyUrl(session.form.url) !== session.form.url) session.replaceForm(session.form);
    this.stop();
    return this.enqueue(async () => {
      const page = await (await this.begin()).send();
      if (page) this.land(page, true);
    });
  }

  go(relation: Relation): Promise<void> {
    return this.withWalk(async (walk, result) => {
      const from = this.session.selected;
      // Next on a page that failed tries that page again.
      const retried = relation === 'next' && from?.fault ? walk.list.failed?.after : undefined;
      result.picked = from;
      const page = from && (await walk.go(relation, retried ?? from));
      if (page) this.land(page);
    });
  }

  /** Goes on from where the walk stands, or starts one if the form asks for something else. */
  followAll(): Promise<void> {
    return this.enqueue(async () => {
      const { session } = this;
      const known = session.walk?.canAdopt(session.form) ? session.walk : undefined;
      const walk = known ?? (await this.begin());
      if (known) await this.adopt(known);
      const result = session.requireResult();
      result.picked = undefined;
      await walk.follow();
      if (walk.list.failed && !result.picked) this.land(walk.list.failed.page);
    });
  }

  /** Runs `work` on the walk, once that has taken the form's credentials and options. */
  withWalk(work: (walk: Walk, result: Result) => unknown = () => {}): Promise<void> {
    return this.enqueue(async () => {
      const { session } = this;
      const result = session.requireResult();
      const { walk } = session;
      if (!walk) return;
      if (walk.canAdopt(session.form)) await this.adopt(walk);
      await work(walk, result);
    });
  }

  stop(): void {
    this.stops++;
    this.session.walk?.stop();
  }

  private async begin(): Promise<Walk> {
    const { app, id, form } = this.session;
    prepare(form);
    const store = await app.storage.createStore(id);
    try {
      const walk = new Walk(form, walkServices(store, app.demo.origin));
      this.session.show(walk);
      return walk;
    } catch (error) {
      store.remove();
      throw error;
    }
  }

  private async adopt(walk: Walk): Promise<void> {
    const { form } = this.session;
    // Taking a request opens new connections, so an unchanged one is taken only when the walk has met trouble.
    if (JSON.stringify(form) === JSON.stringify(walk.request) && !walk.list.failed && !walk.halt) return;
    const { items } = walk.plan;
    await walk.adopt(form);
    this.session.readings++;
    if (walk.plan.items === items) return;
    const result = this.session.requireResult();
    result.table.forgetColumns();
    result.table.query = { search: '', only: {} };
    Object.assign(result, { shown: [], columns: undefined });
  }

  /** Selects `page`, and turns to the tab that has something to say about it. */
  private land(page: Page, isFirst = false): void {
    const { session } = this;
    session.requireResult().picked = page;
    if (page.fault && page.fault.repeats === undefined) session.arrange({ tab: 'Response' });
    else if (isFirst) session.arrange({ tab: linksOf(page).length > 0 ? 'Links' : 'Items', section: null });
  }

  /** Runs `work` when all that came before it is done. */
  enqueue(work: () => Promise<void>): Promise<void> {
    const { stops, session } = this;
    const done = this.queue.then(async () => {
      if (stops !== this.stops) return;
      try {
        await work();
      } finally {
        // Not awaited: sorting a large table must not hold up the next press.
        session.refreshTable().catch(() => {});
      }
    });
    this.queue = done.catch(() => {});
    return done;
  }
}
