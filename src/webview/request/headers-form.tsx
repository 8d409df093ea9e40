import type { VNode } from 'preact';
import type { Header } from '../../core/base/headers';
import { isPublicHeader } from '../../core/base/secret-names';
import { IconButton } from '../parts/controls';
import { Input } from '../parts/fields';
import { type FormProps, submit } from './form';

const COMMON = ['Accept', 'Authorization', 'Content-Type', 'Cookie', 'User-Agent', 'X-Api-Key'];

/** The last row is always blank, and typing in it adds a header. */
export function HeadersForm({ form: { headers }, change }: FormProps): VNode {
  const rows = [...headers, { name: '', value: '' }];
  const set = (index: number, header: Header): void =>
    change({ headers: headers.toSpliced(index, 1, header) });
  return (
    <div class="header-rows">
      {rows.map((header, index) => (
        <div key={index} class="header-row">
          <Input
            label={`Header ${index + 1} name`}
            placeholder="Name"
            suggestions={COMMON}
            value={header.name}
            onEnter={submit}
            onChange={(text) => {
              // A whole "Name: value" line is often pasted into the first box.
              const [, name = text, value = header.value] = /^([^:]+):\s*(.+)$/.exec(text) ?? [];
              set(index, { name, value });
            }}
          />
          <Input
            label={`Header ${index + 1} value`}
            placeholder="Value"
            secret={!isPublicHeader(header.name)}
            value={header.value}
            onEnter={submit}
            onChange={(value) => set(index, { ...header, value })}
          />
          {index < headers.length && (
            <IconButton
              icon="close"
              label={`Remove header ${index + 1}`}
              onPress={() => change({ headers: headers.toSpliced(index, 1) })}
            />
          )}
        </div>
      ))}
    </div>
  );
}
