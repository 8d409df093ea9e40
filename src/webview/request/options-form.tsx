import type { VNode } from 'preact';
import type { TlsOptions } from '../../core/http/tls';
import { MAX_PARALLEL } from '../../core/requests/request';
import { Check, Choice, Field } from '../parts/fields';
import { type FormProps, submit } from './form';

const ORIGIN_CHOICES = [
  ['', 'Pause and ask'],
  ['keep', 'Keep my origin'],
  ['anonymous', 'Go without credentials'],
] as const;

export function OptionsForm({ form, change }: FormProps): VNode {
  const { tls = {} } = form;
  const setTls = (changes: TlsOptions): void => change({ tls: { ...tls, ...changes } });
  const count = (text: string, most: number): number | undefined =>
    Math.min(most, Number(text.replace(/\D/g, ''))) || undefined;
  const file = (key: 'ca' | 'cert' | 'key', label: string, hint: string): VNode => (
    <Field
      label={label}
      hint={hint}
      placeholder="Path"
      value={tls[key]}
      onEnter={submit}
      onChange={(path) => setTls({ [key]: path || undefined })}
    />
  );
  return (
    <div class="fields">
      <Field
        label="Delay between pages (ms)"
        placeholder="0"
        value={form.delayMs?.toString()}
        onEnter={submit}
        onChange={(text) => change({ delayMs: count(text, 3_600_000) })}
      />
      <Field
        label="Page size"
        hint="A number, or max for the most that the server gives."
        placeholder="As in the request"
        value={form.pageSize?.toString()}
        onEnter={submit}
        onChange={(text) => change({ pageSize: /^m(ax.*)?$/i.test(text) ? 'max' : count(text, 1_000_000) })}
      />
      <Field
        label="Pages at once"
        hint="Fetches numbered pages, or child walks, in parallel. Some APIs forbid that."
        placeholder="1"
        value={form.parallel?.toString()}
        onEnter={submit}
        onChange={(text) => change({ parallel: count(text, MAX_PARALLEL) })}
      />
      <Field
        label="Parameters to carry over"
        hint="Query parameters to put back into links that drop them, separated by commas."
        value={form.carry?.join(', ')}
        onEnter={submit}
        onChange={(text) =>
          change({
            carry: text ? text.replace(/,$/, form.carry?.at(-1) === '' ? '' : ',').split(/,\s*/) : undefined,
          })
        }
      />
      <Choice
        label="Links to another origin"
        value={form.otherOrigin ?? ''}
        options={ORIGIN_CHOICES}
        onChange={(choice) => change({ otherOrigin: choice || undefined })}
      />
      {file('ca', 'CA file', 'Certificates to trust beside the usual ones.')}
      {file('cert', 'Client certificate', 'A PEM or PKCS #12 file.')}
      {tls.cert && file('key', 'Client key', 'Needed unless the certificate file holds it.')}
      {tls.cert && (
        <Field
          label="Passphrase"
          secret
          value={tls.passphrase}
          onEnter={submit}
          onChange={(passphrase) => setTls({ passphrase: passphrase || undefined })}
        />
      )}
      <Check
        label="It only reads"
        hint="Lets a POST, PUT, PATCH or DELETE be sent again for its further pages, whatever it looks like."
        checked={form.repeatable}
        onChange={(repeatable) => change({ repeatable: repeatable || undefined })}
      />
      <Check
        label="Skip TLS checks"
        hint="For this request alone. Anyone on the network could then read your token."
        checked={tls.insecure}
        onChange={(insecure) => setTls({ insecure: insecure || undefined })}
      />
    </div>
  );
}
