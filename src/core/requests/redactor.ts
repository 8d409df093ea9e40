import type { Header } from '../http/headers';
import type { PageRequest } from '../http/page-request';
import { decoded, parametersOf, parseParameters } from '../http/query';
import { fieldsOf } from '../json/fields';
import { tryJson } from '../json/scanner';
import { MASK, isPublicHeader, isSecretName } from './secret-names';

/** Shorter values would match ordinary text. They are still masked where their name stands beside them. */
const MIN_SECRET = 5;
const MIN_HEADER_VALUE = 8;
/** Masked in any URL, also when the server minted the value. */
const CREDENTIAL_PARAMETER =
  /^((access|private|auth|api|oauth|refresh)[_-]?(token|key)|client[_-]?secret|password)$/i;

/** Knows the secrets of one walk, in every spelling in which a server may send them back, and masks them. */
export class Redactor {
  private readonly secrets = new Set<string>();
  private readonly headerValues = new Set<string>();
  private readonly names = new Set<string>();
  private patterns?: { data?: RegExp; text?: RegExp };

  /** Earlier secrets are kept: a token that was replaced is still a secret. */
  learn({ url, body }: PageRequest, headers: readonly Header[], resolved: readonly string[] = []): void {
    this.patterns = undefined;
    for (const value of resolved) this.add(this.secrets, value, MIN_SECRET);
    for (const { name, value } of headers) {
      if (isPublicHeader(name)) continue;
      const certain = isSecretName(name);
      for (const part of credentialParts(name, value)) {
        this.add(certain ? this.secrets : this.headerValues, part, certain ? MIN_SECRET : MIN_HEADER_VALUE);
      }
    }
    const json = tryJson(body);
    const fields = fieldsOf(json).flatMap(({ key, node }) =>
      node.type === 'string' ? { name: key, value: node.text, raw: '' } : [],
    );
    for (const { name, value, raw } of [
      ...parametersOf(url),
      ...(json ? fields : parseParameters(body ?? '')),
    ]) {
      if (!isSecretName(name)) continue;
      this.names.add(name);
      this.add(this.secrets, value, MIN_SECRET);
      this.add(this.secrets, raw.slice(raw.indexOf('=') + 1), MIN_SECRET);
    }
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

  /** For a body on show: masks only what is certainly a secret, so that the data reads as it was sent. */
  data(text: string): string {
    const { data: pattern } = this.compiled();
    return pattern ? text.replace(pattern, MASK) : text;
  }

  /** The value of the parameter called `name`. */
  parameter(name: string, value: string): string {
    return this.hides(name) ? MASK : this.text(value);
  }

  responseHeader({ name, value }: Header): Header {
    if (/^set-cookie$/i.test(name)) return { name, value: value.replace(/=[^;]*/, `=${MASK}`) };
    return {
      name,
      value: /^(proxy-)?authorization$|(api|access|auth)-(key|token)$/i.test(name) ? MASK : this.text(value),
    };
  }

  private hides(name: string): boolean {
    return this.names.has(name) || CREDENTIAL_PARAMETER.test(name);
  }

  private add(set: Set<string>, value: string, minLength: number): void {
    if (value.length < minLength || !value.isWellFormed()) return;
    const json = JSON.stringify(value).slice(1, -1);
    const form = new URLSearchParams({ '': value }).toString().slice(1);
    for (const spelling of [value, encodeURIComponent(value), form, json, json.replaceAll('/', '\\/')])
      set.add(spelling);
  }

  private compiled(): { data?: RegExp; text?: RegExp } {
    return (this.patterns ??= {
      data: anyOf([...this.secrets]),
      text: anyOf([...this.secrets, ...this.headerValues]),
    });
  }
}

/** A header's value, less its scheme, and the pieces of it that a server may quote alone. */
function credentialParts(name: string, value: string): string[] {
  if (/^cookie$/i.test(name)) {
    const values = value.split(';').map((pair) => pair.slice(pair.indexOf('=') + 1).trim());
    return [value, ...values.filter((part) => part.length >= MIN_HEADER_VALUE)];
  }
  const [, scheme, token] = /^([a-z-]+) +(\S.*)$/i.exec(value) ?? ['', '', value];
  if (!/^basic$/i.test(scheme)) return [token];
  const [user, ...password] = Buffer.from(token, 'base64').toString().split(':');
  // Some APIs take the key as the user name, with no password or a dummy one.
  return [token, password.join(':'), password.join(':').length < 2 ? user : ''];
}

function anyOf(values: string[]): RegExp | undefined {
  const escaped = values
    .sort((a, b) => b.length - a.length)
    .map((value) => value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return escaped.length > 0 ? new RegExp(escaped.join('|'), 'g') : undefined;
}
