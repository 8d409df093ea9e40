import { STATUS_CODES } from 'node:http';
import type { ResponseHead } from '../../http/client';
import { errorText } from '../../shape/body-error';
import type { Fault } from '../page';
import type { Body } from './parse-body';

const ADVICE: Readonly<Record<number, string>> = {
  202: 'The server is still preparing the result. Try again in a moment.',
  304: 'Remove the If-None-Match or If-Modified-Since header.',
  400: 'Check the parameters and the body.',
  401: 'Give a token, or check it and that its kind (Bearer, Token, Basic) is the one that the API takes.',
  403: 'Check that the token has the scope that this resource needs.',
  404: 'Check the path. Some APIs also answer 404 to a token that has no access.',
  405: 'Check the method.',
  407: 'The proxy asks for a login. Put user:password@ in its URL.',
  410: 'The cursor has probably expired. Start the walk again.',
};

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300 && status !== 202;
}

/** `tell` makes the server's words fit to print. */
export function statusFault(head: ResponseHead, body: Body, tell: (words: string) => string): Fault {
  const said = errorText(body.root) ?? gistOf(body);
  const reason = head.statusText || STATUS_CODES[head.status];
  const heldBack = head.anonymous && (head.status === 401 || head.status === 403);
  return {
    code: 'http-error',
    message: `answered ${head.status}${said ? `: ${tell(said)}` : reason ? ` ${tell(reason)}.` : '.'}`,
    advice: heldBack
      ? `Your credentials were not sent, because ${new URL(head.url).origin} is another origin.`
      : (ADVICE[head.status] ??
        (head.status >= 500 ? 'The fault is on the server. Try again later.' : undefined)),
  };
}

/** The title of an HTML page, or a short plain text. */
export function gistOf({ bytes, format }: Body): string | undefined {
  if (format !== 'other') return undefined;
  const start = bytes.toString('utf8', 0, 4096);
  const text =
    /<title[^>]*>([^<]+)</i.exec(start)?.[1] ?? (/[<\ufffd]/.test(start) || bytes.length > 500 ? '' : start);
  return text.replace(/\s+/g, ' ').trim() || undefined;
}
