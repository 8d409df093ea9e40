import type { PageRequest } from '../base/page-request';
import { isHttp, originOf, targetOf } from '../base/url';

/** What to do with a link to another origin: send it to ours, go there without credentials, or go with them. */
export type OriginChoice = 'keep' | 'anonymous' | 'trust';

/** Why a request may not be sent before the user has chosen. */
export interface OriginBlock {
  reason: 'cross-origin-next' | 'insecure-next' | 'unsupported-link';
  /** The origin, or the scheme of a link that is not http(s). */
  origin: string;
  /** The link leads to the user's own origin, and `origin` is the one that chose it. */
  linksBack?: boolean;
}

/** Knows which origins may have the user's credentials. At first that is only the origin of the first request. */
export class Origins {
  private readonly choices: Map<string, OriginChoice>;

  constructor(
    readonly home: string,
    /** Applies to every origin that has no choice of its own. */
    private otherwise?: Exclude<OriginChoice, 'trust'>,
    choices: Record<string, OriginChoice> = {},
  ) {
    this.choices = new Map(Object.entries(choices));
  }

  chooseForOthers(choice: Exclude<OriginChoice, 'trust'> | undefined): void {
    this.otherwise = choice;
  }

  choose(origin: string, choice: OriginChoice): void {
    this.choices.set(origin, choice);
  }

  toJSON(): Record<string, OriginChoice> {
    return Object.fromEntries(this.choices);
  }

  trusts(url: string): boolean {
    const origin = originOf(url);
    return (
      origin === this.home ||
      origin === this.home.replace(/^http:/, 'https:') ||
      this.choices.get(origin) === 'trust'
    );
  }

  /** Notes a redirect away from a trusted origin. An upgrade to https on the same host keeps the trust. */
  redirected(from: string, to: string): void {
    const [source, target] = [new URL(from), new URL(to)];
    if (source.protocol === 'http:' && target.protocol === 'https:' && source.hostname === target.hostname) {
      this.choose(target.origin, 'trust');
    }
  }

  /** `from` is the URL of the page that holds the link. */
  block(url: string, from: string): OriginBlock | undefined {
    if (!isHttp(url)) return { reason: 'unsupported-link', origin: /^[^:/]*:/.exec(url)?.[0] ?? '' };
    const origin = originOf(url);
    if (this.choices.has(origin) || this.otherwise) return undefined;
    const downgrade =
      origin.startsWith('http:') && (from.startsWith('https:') || this.home.startsWith('https:'));
    if (downgrade && origin !== this.home) return { reason: 'insecure-next', origin };
    return this.trusts(url) ? undefined : { reason: 'cross-origin-next', origin };
  }

  /** For a link to a trusted origin, on a page of `origin`. */
  blockLinkBack(origin: string): OriginBlock | undefined {
    const isSettled = this.trusts(origin) || this.choices.has(origin) || this.otherwise;
    return isSettled ? undefined : { reason: 'cross-origin-next', origin, linksBack: true };
  }

  /** `request`, moved to our own origin where the user chose that. */
  route(request: PageRequest): PageRequest {
    if (!isHttp(request.url) || this.trusts(request.url)) return request;
    const choice = this.choices.get(originOf(request.url)) ?? this.otherwise;
    return choice === 'keep' ? { ...request, url: this.home + targetOf(request.url) } : request;
  }
}
