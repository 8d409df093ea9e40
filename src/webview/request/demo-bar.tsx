import type { VNode } from 'preact';
import type { PanelState } from '../../protocol';
import { callHost } from '../host';
import { Select } from '../parts/fields';

export function DemoBar({
  demo: { titles, index, description },
}: {
  demo: NonNullable<PanelState['demo']>;
}): VNode {
  return (
    <div class="demo-bar">
      <span class="badge">Demo</span>
      <Select
        label="Demo API"
        value={String(index)}
        options={titles.map((title, at) => [String(at), title])}
        onChange={(at) => callHost('openDemo', Number(at))}
      />
      <span class="dim" title={description}>
        {description ?? 'All of this data is made up.'}
      </span>
    </div>
  );
}
