import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { WorkbenchEdit, WorkbenchView } from '../../protocol';
import { ask, callHost } from '../host';
import { Banner, Button } from '../parts/controls';
import { Field, Labelled } from '../parts/fields';
import { DraftList } from './draft-list';
import { LinkList } from './link-list';
import { RawHeader } from './raw-header';

const EXAMPLE = '<https://api.example.com/items?page=2>; rel="next"';

/** A header as text and as a list of links, either of which can be edited. No request is made. */
export function Workbench({
  ofPage = false,
  canOverride = false,
}: {
  ofPage?: boolean;
  canOverride?: boolean;
}): VNode | null {
  const [bench, setBench] = useState<WorkbenchView>();
  const [byLinks, setByLinks] = useState(false);
  const edits = useRef(0);
  const field = useRef<HTMLTextAreaElement>(null);
  const edit = ({ fix, ...typed }: WorkbenchEdit): void => {
    const count = ++edits.current;
    setBench((old) => old && { ...old, ...typed });
    // An answer to an earlier key stroke must not undo a later one.
    ask('editWorkbench', { ...typed, fix }).then(
      (answer) => count === edits.current && setBench(answer),
      () => {},
    );
  };
  useEffect(() => edit({}), []);
  useEffect(() => field.current?.focus(), [bench === undefined]);
  if (!bench) return null;

  const { text, base, drafts, view, note } = bench;
  const hasText = text.trim() !== '';
  return (
    <div class="workbench">
      <Labelled
        label={ofPage ? 'Link header' : 'Link header: a bare value, Link: lines, or the output of curl -i'}
      >
        <textarea
          ref={field}
          aria-label="Link header"
          rows={4}
          spellcheck={false}
          placeholder={EXAMPLE}
          value={text}
          onInput={(event) => edit({ text: event.currentTarget.value })}
        />
      </Labelled>
      {!ofPage && (
        <Field
          label="Base URL"
          placeholder="Optional: what relative targets are resolved against"
          value={base}
          onChange={(typed) => edit({ base: typed })}
        />
      )}
      <div class="actions">
        {canOverride && (
          <Button
            look="primary"
            label="Walk on from this header"
            hint="Drops the pages after this one"
            onPress={() => callHost('act', 'overrideLinks')}
          />
        )}
        <Button
          label="Fix"
          icon="wand"
          hint="Rewrite it correctly, without exact repeats"
          enabled={hasText}
          onPress={() => edit({ fix: true })}
        />
        <Button label="Edit links" icon="edit" expanded={byLinks} onPress={() => setByLinks(!byLinks)} />
        <Button label="Copy header" icon="copy" enabled={hasText} onPress={() => callHost('copyHeader')} />
        <Button label="Copy as…" enabled={hasText} onPress={() => callHost('act', 'copyLinksAs')} />
        {ofPage && <Button look="quiet" label="Cancel" onPress={() => callHost('act', 'editLinks')} />}
      </div>
      {note && <Banner severity="warning" text={note} />}
      {byLinks && <DraftList drafts={drafts} onChange={(changed) => edit({ drafts: changed })} />}
      {hasText && (
        <div class="links">
          <LinkList view={view} />
          <aside aria-label="Link header as read">
            <h2>{view.problems.length > 0 ? 'Problems' : 'No problems'}</h2>
            <RawHeader view={view} />
          </aside>
        </div>
      )}
    </div>
  );
}
