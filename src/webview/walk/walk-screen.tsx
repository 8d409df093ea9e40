import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { type Layout, TABS, type WalkView } from '../../protocol';
import { tell } from '../host';
import { ItemsTab } from '../items/items-tab';
import { LinksTab } from '../links/links-tab';
import { Banner, Button, Note } from '../parts/controls';
import { FindingsTab, Remedies } from './findings-tab';
import { PageList } from './page-list';
import { ResponseTab } from './response-tab';
import { Toolbar } from './toolbar';

export function WalkScreen({ walk, layout }: { walk: WalkView; layout: Layout }): VNode {
  const { tab } = layout;
  const hasPage = walk.selected >= 0;
  return (
    <>
      <Toolbar walk={walk} layout={layout} />
      {walk.wait && <Countdown wait={walk.wait} />}
      {walk.state === 'incomplete' && (
        <Banner severity={walk.failed ? 'error' : 'warning'} text={walk.message}>
          {walk.can.resume && (
            <Button label="Resume" icon="debug-continue" onPress={() => tell('act', 'resume')} />
          )}
          <Remedies remedies={walk.remedies} />
        </Banner>
      )}
      <div class="split">
        <PageList walk={walk} />
        <section class="detail">
          <Tabs walk={walk} layout={layout} />
          <div
            class={`tab-body ${tab.toLowerCase()}-tab`}
            role="tabpanel"
            aria-labelledby={`tab-${tab}`}
            tabIndex={tab === 'Items' ? undefined : 0}
          >
            {tab === 'Links' && hasPage && <LinksTab walk={walk} />}
            {tab === 'Items' && <ItemsTab walk={walk} layout={layout} />}
            {tab === 'Response' && hasPage && <ResponseTab walk={walk} />}
            {tab === 'Findings' && <FindingsTab walk={walk} />}
            {!hasPage && (tab === 'Links' || tab === 'Response') && (
              <Note
                text={walk.state === 'fetching' ? 'Waiting for the first page…' : 'No page has been fetched.'}
              />
            )}
          </div>
        </section>
      </div>
    </>
  );
}

function Tabs({ walk: { findings }, layout: { tab } }: { walk: WalkView; layout: Layout }): VNode {
  const move = (event: KeyboardEvent & { currentTarget: HTMLElement }): void => {
    const at = [...event.currentTarget.children].indexOf(event.target as Element);
    const targets: Record<string, number | undefined> = {
      ArrowLeft: at + TABS.length - 1,
      ArrowRight: at + 1,
      Home: 0,
      End: TABS.length - 1,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    (event.currentTarget.children[target % TABS.length] as HTMLElement).focus();
    tell('setLayout', { tab: TABS[target % TABS.length] });
  };
  return (
    <div class="tabs" role="tablist" aria-label="Views" onKeyDown={move}>
      {TABS.map((name) => (
        <button
          type="button"
          role="tab"
          id={`tab-${name}`}
          aria-selected={name === tab}
          tabIndex={name === tab ? 0 : -1}
          onClick={() => tell('setLayout', { tab: name })}
        >
          {name}
          {name === 'Findings' && findings.length > 0 && (
            <span class={`badge ${findings[0].severity}`} aria-hidden="true">
              {findings.length}
            </span>
          )}
        </button>
      ))}
    </div>
  );
}

function Countdown({ wait }: { wait: NonNullable<WalkView['wait']> }): VNode {
  const [left, setLeft] = useState(wait.ms);
  useEffect(() => {
    const until = Date.now() + wait.ms;
    setLeft(wait.ms);
    const timer = setInterval(() => setLeft(until - Date.now()), 250);
    return () => clearInterval(timer);
  }, [wait]);
  return (
    <Banner severity="info" text={`${wait.cause}. Going on in ${Math.max(1, Math.ceil(left / 1000))} s.`}>
      <Button label="Cancel" onPress={() => tell('act', 'stop')} />
    </Banner>
  );
}
