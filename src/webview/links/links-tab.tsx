import type { VNode } from 'preact';
import type { WalkView } from '../../protocol';
import { ask, useAnswer } from '../host';
import { Banner } from '../parts/controls';
import { LinkList } from './link-list';
import { RawHeader } from './raw-header';

export function LinksTab({ walk: { pageKey } }: { walk: WalkView }): VNode | null {
  const { value: view, error } = useAnswer(() => ask('links'), [pageKey]);
  if (!view) return error ? <Banner severity="error" text={error} /> : null;
  return (
    <div class="links">
      <LinkList view={view} />
      <aside aria-label="Link header as sent">
        <h2>Link header</h2>
        <RawHeader view={view} />
      </aside>
    </div>
  );
}
