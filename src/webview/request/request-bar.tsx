import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { maskedUrl } from '../../core/base/secret-names';
import { looksLikeCommand } from '../../core/requests/curl/looks-like-command';
import { METHODS } from '../../core/requests/request';
import { callHost } from '../host';
import { Button } from '../parts/controls';
import { Select, isEnter } from '../parts/fields';
import type { FormProps } from './form';

export function RequestBar({ form, change }: FormProps): VNode {
  const field = useRef<HTMLInputElement>(null);
  const send = (): void => callHost('act', 'send');
  useEffect(() => {
    if (form.url === '') field.current?.focus();
  }, []);
  const masked: string = maskedUrl(form.url);
  return (
    <div class="request-bar">
      <Select
        label="Method"
        value={form.method}
        options={[...new Set([...METHODS, form.method])].map((method) => [method, method])}
        onChange={(method) => change({ method })}
      />
      <div class={`endpoint ${masked === form.url ? '' : 'holds-secret'}`}>
        <input
          ref={field}
          type="text"
          aria-label="Endpoint"
          placeholder="https://api.example.com/items"
          spellcheck={false}
          autocomplete="off"
          value={form.url}
          onInput={(event) => change({ url: event.currentTarget.value })}
          onPaste={(event) => {
            const text = event.clipboardData?.getData('text') ?? '';
            if (!looksLikeCommand(text)) return;
            event.preventDefault();
            callHost('importCommand', text);
          }}
          onKeyDown={(event) => isEnter(event) && send()}
        />
        {masked !== form.url && (
          <span class="mask" aria-hidden="true">
            {masked}
          </span>
        )}
      </div>
      <Button look="primary" label="Send" hint="Fetch the first page" onPress={send} />
    </div>
  );
}
