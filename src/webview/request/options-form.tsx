import type { VNode } from 'preact';
import type { TlsOptions } from '../../core/http/tls';
import { requestOptions } from '../../core/requests/options';
import { Check, Field } from '../parts/fields';
import { type FormProps, submit } from './form';
import { OptionField } from './option-field';

export function OptionsForm({ form, change }: FormProps): VNode {
  const { tls = {} } = form;
  const setTls = (changes: TlsOptions): void => change({ tls: { ...tls, ...changes } });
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
      {requestOptions.map(
        (option) =>
          option.inChild !== 'only' && <OptionField option={option} request={form} change={change} />,
      )}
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
        label="Skip TLS checks"
        hint="For this request alone. Anyone on the network could then read your token."
        checked={tls.insecure}
        onChange={(insecure) => setTls({ insecure: insecure || undefined })}
      />
    </div>
  );
}
