import type { Limits } from '../../base/limits';
import { type PageRequest, isSafe, requestKey, requestOfKey } from '../../base/page-request';
import { type Parameter, parametersOf } from '../../base/query';
import { isSecretName } from '../../base/secret-names';
import { originOf } from '../../base/url';
import { shortened } from '../../base/wording';
import { Client, type ResponseHead } from '../../http/client';
import { type OriginBlock, Origins } from '../../http/origins';
import type { Transport } from '../../http/transport';
import { presetAdvice, presetOf } from '../../presets/presets';
import { prepare } from '../../requests/prepare';
import { Redactor } from '../../requests/redactor';
import type { WalkRequest } from '../../requests/request';
import type { Candidate } from '../../strategies/strategy';
import type { Fault, Fetched, Page, Placement, Retry } from '../page';
import type { PageStore } from '../page-store';
import { type Plan, emptyPlan } from '../plan';
import { PageReader, type Read, type ReadOptions } from '../reading/page-reader';
import type { Loaded } from '../stepping/guesses';
import { PageSource } from './page-source';
import { rootOf } from './parse-body';
import { routed } from './route';

/** What a walk needs from the program around it. */
export interface WalkServices {
  store: PageStore;
  limits: Limits;
  transport(request: WalkRequest): Transport;
}

/** One press of a button, or one run of the command line. */
export interface Errand {
  signal: AbortSignal;
  /** Whether the user asked for more than the first page. */
  following: boolean;
  onWait: (retry?: Retry) => void;
  /** The requests that are worth sending early: as `request` leaves, and again when its `head` is in. */
  ahead?(request: PageRequest, previous?: Page, head?: ResponseHead): PageRequest[];
}

const SERVER_WORDS = 300;

/** Turns a request into a page that has been fetched, stored and read, under the user's current options. */
export class Loader {
  readonly redactor = new Redactor();
  readonly origins: Origins;
  readonly source: PageSource;
  first: PageRequest;
  plan: Plan = emptyPlan();
  renewed: Parameter[] = [];
  nextId = 1;

  constructor(
    public request: WalkRequest,
    private readonly services: WalkServices,
    /** The values that came from variables. */
    public secrets: readonly string[],
  ) {
    const { first, headers } = prepare(request);
    this.first = first;
    this.origins = new Origins(originOf(first.url), request.otherOrigin);
    this.redactor.learn(first, headers, secrets);
    this.source = new PageSource(
      new Client(services.transport(request), headers, this.origins, services.limits),
      services.store,
    );
  }

  /** Takes new credentials or options for the same question. */
  configure(request: WalkRequest, secrets: readonly string[]): void {
    const { first, headers } = prepare(request);
    const before = parametersOf(this.first.url).map(({ raw }) => raw);
    // Only what has changed, since a cursor too may have a name like `token`.
    this.renewed = parametersOf(first.url).filter(
      ({ name, raw }) =>
        isSecretName(name) && (!before.includes(raw) || this.renewed.some((other) => other.name === name)),
    );
    this.request = request;
    this.secrets = [...new Set([...this.secrets, ...secrets])];
    this.first = first;
    this.origins.otherwise = request.otherOrigin;
    this.redactor.learn(first, headers, secrets);
    for (const key of [...this.source.lost]) this.source.lost.add(requestKey(this.route(requestOfKey(key))));
    this.source.client.close();
    this.source.client = new Client(
      this.services.transport(request),
      headers,
      this.origins,
      this.services.limits,
    );
  }

  route(linked: PageRequest): PageRequest {
    const carry = [...(this.request.carry ?? []), ...this.plan.neededParameters];
    return routed(linked, { first: this.first, origins: this.origins, carry, renewed: this.renewed });
  }

  block(linked: PageRequest, from: Page): OriginBlock | undefined {
    return this.origins.block(linked.url, from.head?.url ?? from.request.url);
  }

  async load(request: PageRequest, errand: Errand, previous?: Page, candidate?: Candidate): Promise<Loaded> {
    const { limits } = this.services;
    const midWalk = this.plan.format !== undefined;
    const { fetched, body, fault } = await this.source.fetch(request, {
      signal: errand.signal,
      onWait: errand.onWait,
      ahead: (head) => errand.ahead?.(request, previous, head) ?? [],
      tell: this.tell,
      isHarmless: (bytes) => !presetOf(this.request)?.sensitive && !this.redactor.appearsIn(bytes),
      expected: this.plan.format,
      maxJsonDepth: limits.maxJsonDepth,
      retries: limits.retries,
      midWalk,
      repeat: midWalk || isSafe(request) ? 'always' : errand.following ? 'if-refused' : 'never',
    });
    const { reading, ids } = await this.reader().read(fetched, body, { previous, candidate, fault });
    if (fault && !fetched.head?.anonymous)
      fault.advice = withPresetAdvice(fault, fetched.head?.status, this.request);
    // Something else came in the page's place, perhaps after the server had done its work.
    if (reading.fault && !fault) this.source.lost.add(requestKey(request));
    return {
      page: { ...unplaced(fetched, { id: this.nextId++, gapBefore: false, trim: [0, 0] }), ...reading },
      ids,
    };
  }

  /** Reads a stored page again. */
  async reread(page: Fetched & Placement, options: ReadOptions = {}, reader = this.reader()): Promise<Read> {
    const bytes = await this.services.store.readWhole(page.body);
    const body = { bytes, format: page.format, root: await rootOf(bytes, page.format) };
    return reader.read(page, body, {
      linkOverride: page.linkOverride,
      provedLast: page.provedLast,
      ...options,
    });
  }

  reader(request = this.request, plan = this.plan): PageReader {
    return new PageReader(request, plan, this.tell, (linked) => this.route(linked));
  }

  /** Secrets are masked before the text is cut, so that no half of one is left. */
  private readonly tell = (words: string): string =>
    // eslint-disable-next-line no-control-regex -- a server must not be able to steer the terminal
    shortened(this.redactor.text(words).replace(/[\x00-\x1f\x7f-\x9f]+/g, ' '), SERVER_WORDS);
}

export function unplaced(fetched: Fetched, placement: Placement): Omit<Page, keyof Read['reading']> {
  return { ...fetched, ...placement, number: 0, kept: new Uint32Array(), itemsBefore: 0, duplicates: [] };
}

/** A rate limit keeps its own advice too, which tells how long to wait. */
function withPresetAdvice(
  { code, advice }: Fault,
  status: number | undefined,
  request: WalkRequest,
): string | undefined {
  const limited = code === 'rate-limited';
  const own = presetAdvice(request, status, limited);
  return own && limited && advice?.includes('paused') ? `${advice} ${own}` : (own ?? advice);
}
