import type { Header } from '../base/headers';
import type { PageRequest } from '../base/page-request';
import { decoded, parametersOf, parseParameters } from '../base/query';
import {
  MASK,
  isCredentialHeader,
  isCredentialParameter,
  isPublicHeader,
  isSecretName,
} from '../base/secret-names';
import { shortened } from '../base/wording';
import { tryJson } from '../json/scanner';
import { MIN_HEADER_VALUE, credentialParts, fieldsIn, secretsIn } from './secret-parts';
import { anySpellingOf } from './secret-spellings';

/** Shorter values would match ordinary text. They are still masked where their name stands beside them. */
export const MIN_SECRET = 5;
const MAX_MINTED = 100;
const MAX_QUOTE = 300;

/** A longer value is masked in pieces, as a regular expression has a limit on its size. */
const PIECES = /.{1,200}/gsu;

/** All that a redactor has learnt, as plain data. It is as secret as the request. */
export type KnownSecrets = Record<'secrets' | 'headerValues' | 'names', string[]>;

/** Knows the secrets of one walk, in every spelling in which a server may send them back, and masks them. */
export class Redactor {
  private readonly secrets = new Set<string>();
  private readonly headerValues = new Set<string>();
  private readonly names = new Set<string>();
  private readonly minted: string[] = [];
  private patterns?: { data?: RegExp; text?: RegExp };

  /** Earlier secrets are kept: a token that was replaced is still a secret. */
  learn({ url, body }: PageRequest, headers: readonly Header[], resolved: readonly string[] = []): void {
    this.patterns = undefined;
    for (const value of resolved) this.add(this.secrets, value, MIN_SECRET);
    for (const { name, value } of headers) {
      if (isPublicHeader(name)) continue;
      const certain = isSecretName(name);
      const { sure, possible } = credentialParts(name, value);
      for (const part of certain ? sure : []) this.add(this.secrets, part, MIN_SECRET);
      for (const part of [...sure, ...possible]) this.add(this.headerValues, part, MIN_HEADER_VALUE);
    }
    const json = tryJson(body);
    const parameters = [...parametersOf(url), ...(json ? [] : parseParameters(body ?? ''))];
    for (const { name, value } of [
      ...parameters,
      ...parameters.map(({ name, raw }) => ({ name, value: raw.slice(raw.indexOf('=') + 1) })),
      ...parameters.flatMap(({ value }) => secretsIn(value)),
      ...(json ? fieldsIn(json) : secretsIn(body ?? '')),
    ]) {
      if (!isSecretName(name)) continue;
      this.names.add(name);
      this.add(this.secrets, value, MIN_SECRET);
    }
  }

  /** A secret that the server has made, such as a cookie. A server may make one for every page, so the oldest go. */
  learnMinted(value: string, minLength = MIN_HEADER_VALUE): void {
    if (value.length < minLength || this.minted.includes(value)) return;
    this.minted.push(value);
    // The first ones stay, as the pages that are looked at most are the first.
    const [old = ''] = this.minted.length > MAX_MINTED ? this.minted.splice(MAX_MINTED / 2, 1) : [];
    for (const piece of old.toWellFormed().match(PIECES) ?? []) this.secrets.delete(piece);
    this.add(this.secrets, value, MIN_SECRET);
    this.patterns = undefined;
  }

  get known(): KnownSecrets {
    return { secrets: [...this.secrets], headerValues: [...this.headerValues], names: [...this.names] };
  }

  /** Takes over what another redactor knew. */
  recall(known: KnownSecrets): void {
    this.patterns = undefined;
    for (const kind of ['secrets', 'headerValues', 'names'] as const)
      for (const value of known[kind]) this[kind].add(value);
  }

  /** For messages, URLs and headers: masks every value that could be a credential. */
  text(text: string): string {
    const { text: pattern } = this.compiled();
    return (pattern ? text.replace(pattern, MASK) : text)
      .replace(/(\bhttps?:\/\/)[^/?#\s@<>"]{1,512}@/gi, `$1${MASK}@`)
      .replace(/(^|[?&;])([\w.%-]{1,64})=([^&#\s<>"]+)/g, (whole, lead: string, name: string) =>
        this.hides(decoded(name)) ? `${lead}${name}=${MASK}` : whole,
      )
      .replace(/"([\w.-]{1,64})"(\s*:\s*)"[^"\\]*"/g, (whole, name: string, colon: string) =>
        this.names.has(name) ? `"${name}"${colon}"${MASK}"` : whole,
      );
  }

  /** A server's words, fit to print. Secrets are masked before the text is cut, so that no half of one is left. */
  readonly sanitize = (words: string): string =>
    shortened(this.text(words).replace(/\p{Cc}+/gu, ' '), MAX_QUOTE);

  /** For a body on show: masks only what is certainly a secret, so that the data reads as it was sent. */
  data(text: string): string {
    const { data: pattern } = this.compiled();
    return pattern ? text.replace(pattern, MASK) : text;
  }

  appearsIn(body: Buffer): boolean {
    const { text: pattern } = this.compiled();
    return pattern !== undefined && body.toString().search(pattern) >= 0;
  }

  /** The value of the parameter called `name`. */
  parameter(name: string, value: string): string {
    return this.hides(name) ? MASK : this.text(value);
  }

  responseHeader({ name, value }: Header): Header {
    if (/^set-cookie$/i.test(name)) return { name, value: value.replace(/=[^;]*/, `=${MASK}`) };
    return {
      name,
      value: isCredentialHeader(name) ? MASK : this.text(value),
    };
  }

  private hides(name: string): boolean {
    return this.names.has(name) || isCredentialParameter(name);
  }

  private add(set: Set<string>, value: string, minLength: number): void {
    for (const piece of value.toWellFormed().match(PIECES) ?? [])
      if (piece.length >= minLength) set.add(piece);
  }

  private compiled(): { data?: RegExp; text?: RegExp } {
    return (this.patterns ??= {
      data: anySpellingOf([...this.secrets]),
      text: anySpellingOf([...new Set([...this.secrets, ...this.headerValues])]),
    });
  }
}
