import { tidyUrl } from '../../core/http/url';
import { looksLikeCommand } from '../../core/requests/curl/looks-like-command';
import { prepare } from '../../core/requests/prepare';
import { type Page, type Relation, linksOf } from '../../core/walk/page';
import { Walk } from '../../core/walk/walk';
import { importCommand } from '../requests/opening';
import { type Resolved, resolved } from '../requests/resolver';
import { walkServices } from '../settings';
import { refreshComparison } from '../snapshots';
import type { Result, Session } from './session';

/** Drives a session's walk. Presses are taken in turn, so that a quick second one is not lost. */
export class Driver {
  private queue: Promise<unknown> = Promise.resolve();
  /** Counts the presses of Stop, each of which drops what was waiting. */
  private stops = 0;

  constructor(private readonly session: Session) {}

  /** Starts a new walk. A request that cannot be sent leaves the pages of the old one as they are. */
  send(): Promise<void> {
    this.stop();
    return this.enqueue(async () => this.fetchFirst(await this.resolve()));
  }

  /** Applies the form to the pages that are here if it still asks for the same, and sends it otherwise. */
  apply(resumes: boolean): Promise<void> {
    return this.enqueue(async () => {
      const filled = await this.resolve();
      const { walk } = this.session;
      if (!walk?.pages.length || !walk.canAdopt(filled.request)) return this.fetchFirst(filled);
      const goesOn = resumes && walk.list.failed !== undefined;
      await this.adopt(walk, filled);
      if (goesOn) await this.follow(walk);
    });
  }

  go(relation: Relation): Promise<void> {
    return this.withWalk(async (walk, result) => {
      const from = this.session.selected;
      result.picked = from;
      const page = from && (await walk.go(relation, from));
      if (page) this.land(page);
    });
  }

  /** Goes on from where the walk stands, or starts one if the form asks for something else. */
  followAll(): Promise<void> {
    return this.enqueue(async () => {
      const filled = await this.resolve();
      const { walk } = this.session;
      if (!walk?.canAdopt(filled.request)) return this.follow(await this.begin(filled));
      await this.adopt(walk, filled);
      await this.follow(walk);
    });
  }

  /** Runs `work` on the walk, once that has taken the form's credentials and options. */
  withWalk(work: (walk: Walk, result: Result) => unknown = () => {}): Promise<void> {
    return this.enqueue(async () => {
      const result = this.session.requireResult();
      const { walk } = this.session;
      if (!walk) return;
      const filled = await this.resolve();
      if (walk.canAdopt(filled.request)) await this.adopt(walk, filled);
      await work(walk, result);
    });
  }

  stop(): void {
    this.stops++;
    this.session.walk?.stop();
  }

  /** The form as it would be sent. Throws if it cannot be. */
  async resolve(): Promise<Resolved> {
    const { session } = this;
    if (looksLikeCommand(session.form.url)) importCommand(session, session.form.url);
    const { app, form, source } = session;
    const filled = await resolved(app, form, source);
    prepare(filled.request);
    if (session.form === form && tidyUrl(form.url) !== form.url)
      session.replaceForm({ ...form, url: tidyUrl(form.url) }, source);
    return filled;
  }

  /** Runs `work` when all that came before it is done. */
  enqueue(work: () => Promise<void>): Promise<void> {
    const { stops, session } = this;
    const done = this.queue.then(async () => {
      if (stops !== this.stops) return;
      try {
        await work();
        await refreshComparison(session);
      } finally {
        session.changed();
        // Not awaited: sorting a large table must not hold up the next press.
        session.refreshTable().catch(() => {});
      }
    });
    this.queue = done.catch(() => {});
    return done;
  }

  private async fetchFirst(filled: Resolved): Promise<void> {
    const page = await (await this.begin(filled)).send();
    if (page) this.land(page, true);
  }

  private async follow(walk: Walk): Promise<void> {
    const result = this.session.requireResult();
    result.picked = undefined;
    await walk.follow();
    if (walk.list.failed && !result.picked) this.land(walk.list.failed.page);
  }

  private async begin({ request, secrets }: Resolved): Promise<Walk> {
    const { app, id, form, source } = this.session;
    const store = await app.storage.createStore(id);
    const walk = new Walk(request, walkServices(store, app.demo.origin), secrets);
    this.session.show(walk).sentForm = form;
    if (!app.demo.viewOf(form.url)) void app.recents.add(form, source);
    return walk;
  }

  private async adopt(walk: Walk, { request, secrets }: Resolved): Promise<void> {
    // Taking a request opens new connections, so an unchanged one is taken only when the walk has met trouble.
    if (JSON.stringify(request) === JSON.stringify(walk.request) && !walk.list.failed && !walk.halt) return;
    const { items } = walk.plan;
    await walk.adopt(request, secrets);
    this.session.readings++;
    const result = this.session.requireResult();
    result.sentForm = this.session.form;
    if (walk.plan.items === items) return;
    result.table.reset();
    Object.assign(result, { shown: [], columns: undefined });
  }

  /** Selects `page`, and turns to the tab that has something to say about it. */
  private land(page: Page, isFirst = false): void {
    const { session } = this;
    session.requireResult().picked = page;
    const opensOnLinks = linksOf(page).length > 0 && session.source?.kind !== 'preset';
    if (page.fault && page.fault.repeats === undefined) session.arrange({ tab: 'Response' });
    else if (isFirst && session.layout.section !== 'Filters')
      session.arrange({ tab: opensOnLinks ? 'Links' : 'Items', section: null });
  }
}
