import type { VNode } from 'preact';
import type { WalkView } from '../../protocol';
import { ask, callHost, useAnswer } from '../host';
import { Banner, Button } from '../parts/controls';
import { LinkList } from './link-list';
import { RawHeader } from './raw-header';
import { StepCard } from './step-card';
import { Workbench } from './workbench';

export function LinksTab({ walk }: { walk: WalkView }): VNode | null {
  const { pageKey, isEditingLinks, isSnapshot } = walk;
  const { value: view, error } = useAnswer(() => ask('links'), [pageKey]);
  if (isEditingLinks) return <Workbench key={pageKey} ofPage canOverride={!isSnapshot} />;
  if (!view) return error ? <Banner severity="error" text={error} /> : null;
  return (
    <>
      <StepCard walk={walk} />
      <div class="links">
        {(view.links.length > 0 || isSnapshot) && <LinkList view={view} />}
        <aside aria-label="Link header as sent">
          <div class="heading-row">
            <h2>Link header</h2>
            <Button
              look="link"
              label="Edit"
              hint="Try another header, and walk on from it"
              onPress={() => callHost('act', 'editLinks')}
            />
            {view.links.length > 0 && (
              <Button look="link" label="Copy as…" onPress={() => callHost('act', 'copyLinksAs')} />
            )}
          </div>
          {view.isOverridden && (
            <Banner severity="warning" text="This is your header, not the server's.">
              <Button label="Restore" onPress={() => callHost('act', 'restoreLinks')} />
            </Banner>
          )}
          <RawHeader view={view} />
        </aside>
      </div>
    </>
  );
}
