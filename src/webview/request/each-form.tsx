import type { VNode } from 'preact';
import type { Each } from '../../core/requests/request';
import { Button } from '../parts/controls';
import { Check, Field } from '../parts/fields';
import { type FormProps, submit } from './form';

/** The request that is walked for each item. */
export function EachForm({ form: { each }, change }: FormProps): VNode | null {
  if (!each) return null;
  const set = (part: Partial<Each>): void => change({ each: { ...each, ...part } });
  const list = (text: string): string[] | undefined => (text ? text.split(/,\s*/) : undefined);
  return (
    <div class="fields">
      <div class="wide">
        <Field label="URL for each item" value={each.url} onEnter={submit} onChange={(url) => set({ url })} />
      </div>
      <Field
        label="Parent's fields"
        hint="They go into each child as _parent"
        value={each.include?.join(',')}
        onEnter={submit}
        onChange={(text) => set({ include: list(text) })}
      />
      <Field
        label="Keep the parents, with this key"
        value={each.as}
        onEnter={submit}
        onChange={(as) => set({ as: as || undefined })}
      />
      <Check
        label="404 means none"
        checked={each.skip?.includes(404)}
        onChange={(skips) => set({ skip: skips ? [404] : undefined })}
      />
      <Button label="Remove" onPress={() => change({ each: undefined })} />
    </div>
  );
}
