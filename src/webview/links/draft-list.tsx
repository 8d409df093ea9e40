import type { VNode } from 'preact';
import type { LinkDraft } from '../../core/links/write';
import { Button, IconButton } from '../parts/controls';
import { Input } from '../parts/fields';

const RELATIONS = ['next', 'prev', 'first', 'last', 'self', 'alternate', 'describedby'];
const ATTRIBUTES = ['title', 'type', 'hreflang', 'media', 'anchor', 'rev'];

export function DraftList({
  drafts,
  onChange,
}: {
  drafts: LinkDraft[];
  onChange: (drafts: LinkDraft[]) => void;
}): VNode {
  return (
    <div class="drafts">
      {drafts.map((draft, index) => (
        <Draft
          key={index}
          name={`link ${index + 1}`}
          draft={draft}
          onChange={(changed) => onChange(changed ? drafts.with(index, changed) : drafts.toSpliced(index, 1))}
        />
      ))}
      <Button
        look="link"
        icon="add"
        label="Add a link"
        onPress={() =>
          onChange([...drafts, { target: '', rel: drafts.length === 0 ? 'next' : 'related', attributes: [] }])
        }
      />
    </div>
  );
}

function Draft({
  name,
  draft,
  onChange,
}: {
  name: string;
  draft: LinkDraft;
  onChange: (draft?: LinkDraft) => void;
}): VNode {
  const { rel, target, attributes } = draft;
  const setAttributes = (changed: LinkDraft['attributes']): void =>
    onChange({ ...draft, attributes: changed });
  return (
    <>
      <div class="draft-row">
        <Input
          label={`Relations of ${name}`}
          placeholder="Relations"
          suggestions={RELATIONS}
          value={rel}
          onChange={(typed) => onChange({ ...draft, rel: typed })}
        />
        <Input
          label={`Target of ${name}`}
          placeholder="Target URL"
          value={target}
          onChange={(typed) => onChange({ ...draft, target: typed })}
        />
        <IconButton
          icon="tag"
          label={`Add an attribute to ${name}`}
          onPress={() => setAttributes([...attributes, { name: '', value: '' }])}
        />
        <IconButton icon="trash" label={`Remove ${name}`} onPress={() => onChange()} />
      </div>
      {attributes.map((attribute, index) => {
        const place = `attribute ${index + 1} of ${name}`;
        return (
          <div key={index} class="draft-row attribute">
            <Input
              label={`Name of ${place}`}
              placeholder="Attribute"
              suggestions={ATTRIBUTES}
              value={attribute.name}
              onChange={(typed) => setAttributes(attributes.with(index, { ...attribute, name: typed }))}
            />
            <Input
              label={`Value of ${place}`}
              placeholder="No value"
              value={attribute.value}
              onChange={(value) => setAttributes(attributes.with(index, { ...attribute, value }))}
            />
            <IconButton
              icon="close"
              label={`Remove ${place}`}
              onPress={() => setAttributes(attributes.toSpliced(index, 1))}
            />
          </div>
        );
      })}
    </>
  );
}
