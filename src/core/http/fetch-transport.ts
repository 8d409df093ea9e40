import { PagewalkError, codeOf } from '../base/errors';
import type { Remedy } from '../base/remedy';
import type { TlsOptions } from './tls';
import { type Receiver, type Transport, type WireRequest, headerText } from './transport';

const TURN_OFF: Remedy[] = [{ action: 'editor-network', on: false }];

/** Sends through the global `fetch`, to which the editor adds PAC files, Kerberos and the system's certificates. */
export class FetchTransport implements Transport {
  readonly decompresses = true;

  constructor(
    private readonly tls: TlsOptions = {},
    private readonly advice = '',
  ) {}

  connectionAdvice(): string {
    return this.advice;
  }

  send(request: WireRequest, receiver: Receiver): () => void {
    const { ca, cert, insecure } = this.tls;
    if (request.trusted && request.url.startsWith('https:') && (ca || cert || insecure)) {
      throw new PagewalkError(
        'bad-certificate-file',
        `A request's own TLS options cannot be used here. ${this.advice}`,
        TURN_OFF,
      );
    }
    const controller = new AbortController();
    relay(request, receiver, controller.signal).catch((error: unknown) =>
      receiver.fail(this.explained(error)),
    );
    return () => controller.abort();
  }

  close(): void {}

  /** `fetch` has a limit on headers of its own, which no setting of ours raises. */
  private explained(error: unknown): unknown {
    if (!(error instanceof Error) || codeOf(error.cause) !== 'UND_ERR_HEADERS_OVERFLOW') return error;
    const message = `The response headers are larger than fetch takes. ${this.advice}`;
    return new PagewalkError('headers-too-large', message.trim(), TURN_OFF);
  }
}

async function relay(
  { method, url, headers, body }: WireRequest,
  receiver: Receiver,
  signal: AbortSignal,
): Promise<void> {
  const lines = headers.map(({ name, value }): [string, string] => [
    name,
    Buffer.from(value).toString('latin1'),
  ]);
  const response = await fetch(url, { method, headers: lines, body, redirect: 'manual', signal });
  const received: { name: string; value: string }[] = [];
  response.headers.forEach((value, name) =>
    received.push({ name, value: headerText(Buffer.from(value, 'latin1')) }),
  );
  receiver.head(response.status, response.statusText, received);
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) receiver.data(chunk);
  receiver.end();
}
