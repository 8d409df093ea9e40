import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ChangesView } from '../../protocol';
import { ask, callHost, useAnswer } from '../host';
import { Banner, Icon, Note, Prose } from '../parts/controls';
import { rowAfterKey, useVirtualRows } from '../parts/virtual-rows';

const LOOKS = {
  added: ['diff-added', 'good'],
  removed: ['diff-removed', 'error'],
  changed: ['diff-modified', 'warning'],
} as const;

export function ChangesTab({ changes, revision }: { changes: ChangesView; revision: number }): VNode {
  const [current, setCurrent] = useState(-1);
  const { ref, from, count, height, topOf, pageSize, onScroll } = useVirtualRows(changes.count, current);
  const { from: start = 0, rows = [] } =
    useAnswer(() => ask('changeRows', from, count), [from, count, revision]).value ?? {};
  const onKeyDown = (event: KeyboardEvent): void => {
    const target = rowAfterKey(event.key, current, changes.count, pageSize);
    if (target !== undefined) setCurrent(target);
    else if (event.key === 'Enter' && current >= 0) callHost('openChange', current);
    else return;
    event.preventDefault();
  };
  return (
    <>
      <div class="changes-head">
        <p>
          <Prose text={changes.summary} />
        </p>
        <p class="dim">Since {changes.since}</p>
        {changes.warnings.map((text) => (
          <Banner severity="warning" text={text} />
        ))}
        {changes.count === 0 && <Note text="Both hold the same items." />}
      </div>
      <div
        class="scroller"
        ref={ref}
        role="listbox"
        aria-label="Differences"
        aria-busy={rows.length === 0}
        aria-activedescendant={
          current >= start && current < start + rows.length ? `change-${current}` : undefined
        }
        tabIndex={0}
        onScroll={onScroll}
        onKeyDown={onKeyDown}
      >
        <div class="rows" style={{ height }}>
          {rows.map(({ kind, name, fields }, offset) => (
            <div
              key={start + offset}
              id={`change-${start + offset}`}
              class="row change-row"
              style={{ top: topOf(start + offset) }}
              role="option"
              aria-selected={start + offset === current}
              title={fields || name}
              onClick={() => {
                setCurrent(start + offset);
                callHost('openChange', start + offset);
              }}
            >
              <Icon name={LOOKS[kind][0]} class={`tone-${LOOKS[kind][1]}`} />
              <span class="kind">{kind}</span>
              <code class="name">{name}</code>
              <code class="dim">{fields}</code>
            </div>
          ))}
        </div>
      </div>
    </>
  );
}
