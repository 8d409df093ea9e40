import type { VNode } from 'preact';
import type { TableQuery } from '../../core/table/item-table';
import type { Column } from '../../protocol';
import { callHost } from '../host';
import { Icon } from '../parts/controls';

export const MIN_WIDTH = 40;

/** Ascending, then descending, then the server's own order. */
export function sortBy({ path, order }: Column, query: TableQuery): void {
  const current = query.sort?.path === path ? query.sort : undefined;
  callHost('setQuery', {
    sort: current?.descending ? null : { path, order, descending: current !== undefined },
  });
}

interface HeaderProps {
  id: string;
  column: Column;
  query: TableQuery;
  active: boolean;
  onResize: (width: number, done: boolean) => void;
}

export function ColumnHeader({ id, column, query, active, onResize }: HeaderProps): VNode {
  const sort = query.sort?.path === column.path ? query.sort : undefined;
  const drag = (event: PointerEvent & { currentTarget: HTMLElement }, done: boolean): void => {
    const { currentTarget: grip, clientX, pointerId } = event;
    if (grip.hasPointerCapture(pointerId))
      onResize(clientX - (grip.parentElement as Element).getBoundingClientRect().left, done);
  };
  return (
    <span
      role="columnheader"
      id={id}
      class={active ? 'active' : ''}
      title={`${column.path}\nClick or Enter sorts. Shift and an arrow key resizes. V lists the commonest values.`}
      aria-sort={sort && (sort.descending ? 'descending' : 'ascending')}
      onClick={() => sortBy(column, query)}
    >
      <span class="label">{column.label}</span>
      {sort && <Icon name={sort.descending ? 'arrow-down' : 'arrow-up'} />}
      <button
        type="button"
        class="quiet icon values"
        tabIndex={-1}
        title="Commonest values"
        aria-hidden="true"
        onClick={(event) => {
          event.stopPropagation();
          callHost('chooseValue', column.path);
        }}
      >
        <Icon name="filter" />
      </button>
      <span
        class="grip"
        onClick={(event) => event.stopPropagation()}
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={(event) => drag(event, false)}
        onPointerUp={(event) => drag(event, true)}
      />
    </span>
  );
}
