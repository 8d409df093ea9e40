import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Use } from '../../protocol';
import { callHost } from '../host';
import { Button, IconButton } from '../parts/controls';

/** The menu of a value in a response. `source` is its path, or `header:Name`. */
export function UseMenu({ source, uses }: { source: string; uses: readonly Use[] }): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <span
      class="use"
      onKeyDown={({ key }) => key === 'Escape' && setOpen(false)}
      onFocusOut={({ currentTarget, relatedTarget }) =>
        currentTarget.contains(relatedTarget as Node) || setOpen(false)
      }
    >
      <IconButton
        icon="ellipsis"
        label={`Use ${source.replace(/^header:/, '')} as…`}
        expanded={isOpen}
        onPress={() => setOpen(!isOpen)}
      />
      {isOpen && (
        <span class="menu">
          {uses.map((use) => (
            <Button
              look="quiet"
              label={`Use as ${use}`}
              onPress={() => {
                setOpen(false);
                callHost('useValue', use, source);
              }}
            />
          ))}
        </span>
      )}
    </span>
  );
}
