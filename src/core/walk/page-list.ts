import { yieldToEventLoop } from '../base/event-loop';
import { type PageRequest, requestKey } from '../base/page-request';
import { IdIndex } from './id-index';
import { type Page, countOf } from './page';

/**
 * The pages of a walk in the server's order, which after a jump is not the order in which they were fetched.
 * Pages that follow one another without a gap form a run.
 */
export class PageList {
  /** The pages whose items count. */
  readonly pages: Page[] = [];
  /** The page at which the last fetch failed. It is shown, adds no items, and goes when anything is fetched again. */
  failed?: { page: Page; after?: Page };
  /** The items at the end of a page that an item limit left out. They count again when the walk goes on. */
  withheld?: { page: Page; count: number };
  private gaps = 0;
  private ids = new IdIndex();
  private readonly asked = new Set<string>();
  private readonly byFingerprint = new Map<string, Page>();

  /** With the failed page in its place. */
  get all(): readonly Page[] {
    if (!this.failed) return this.pages;
    const { page, after } = this.failed;
    return this.pages.toSpliced(after?.number ?? this.pages.length, 0, page);
  }

  get itemCount(): number {
    const last = this.pages.at(-1);
    return last ? last.itemsBefore + countOf(last.kept) : 0;
  }

  /** The last page of the first run: where Follow all goes on. */
  get tail(): Page | undefined {
    return this.gaps === 0
      ? this.pages.at(-1)
      : this.pages.find((_, index) => this.pages[index + 1]?.gapBefore ?? true);
  }

  insert(page: Page, index: number): void {
    this.pages.splice(index, 0, page);
    this.renumber(index === this.pages.length - 1 && this.gaps === 0 && !page.gapBefore ? index : 0);
  }

  fail(page: Page, after?: Page): void {
    page.number = (after?.number ?? this.pages.length) + 1;
    this.failed = { page, after };
  }

  withhold(page: Page, count: number): void {
    this.withheld = { page, count };
    page.trim[1] += count;
    this.renumber();
  }

  release(): void {
    if (!this.withheld) return;
    this.withheld.page.trim[1] -= this.withheld.count;
    this.withheld = undefined;
    this.renumber();
  }

  /** Works out each page's number and kept items from `start` on, after a page, a gap or a trim has changed. */
  renumber(start = 0): void {
    if (start === 0) this.gaps = 0;
    let beyondEnd = false;
    for (let index = start; index < this.pages.length; index++) {
      const page = this.pages[index];
      const previous = index > 0 ? this.pages[index - 1] : undefined;
      page.gapBefore &&= previous !== undefined;
      if (page.gapBefore) {
        // The first run reached the end without meeting these pages, so it holds their items already.
        beyondEnd ||= this.gaps === 0 && previous?.step.kind === 'end';
        this.gaps++;
      }
      const [front, back] = page.trim;
      page.number = index + 1;
      page.kept = page.ranges.subarray(front * 2, beyondEnd ? 0 : Math.max(0, page.ranges.length - back * 2));
      page.itemsBefore = previous ? previous.itemsBefore + countOf(previous.kept) : 0;
    }
  }

  /** The earlier page with the same content, if there is one. */
  withFingerprint(fingerprint: string): Page | undefined {
    return this.byFingerprint.get(fingerprint);
  }

  wasAsked(request: PageRequest): boolean {
    return this.asked.has(requestKey(request));
  }

  /** How many of `ids` have been seen. */
  countSeen(ids: Uint32Array): number {
    let seen = 0;
    for (let at = 0; at < ids.length; at += 2)
      if (ids[at] !== 0 && this.ids.has(ids[at], ids[at + 1])) seen++;
    return seen;
  }

  /** Records a page's content, and notes which of its kept items came before. */
  async index(page: Page, ids: Uint32Array): Promise<void> {
    if (page.fingerprint) this.byFingerprint.set(page.fingerprint, page);
    this.asked.add(requestKey(page.request));
    page.duplicates = [];
    for (let index = 0; index < countOf(page.kept); index++) {
      const at = (index + page.trim[0]) * 2;
      const first = ids[at] === 0 ? undefined : this.ids.add(ids[at], ids[at + 1], page.id, index);
      if (first) page.duplicates.push({ index, firstPage: first[0], firstIndex: first[1] });
      if (index % 4096 === 4095) await yieldToEventLoop();
    }
  }

  forgetContent(): void {
    this.ids = new IdIndex();
    this.byFingerprint.clear();
    this.asked.clear();
  }
}
