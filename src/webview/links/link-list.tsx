import type { VNode } from 'preact';
import type { QueryChange } from '../../core/links/query-changes';
import type { LinkView, LinksView } from '../../protocol';
import { callHost } from '../host';
import { Icon, IconButton, Note } from '../parts/controls';

export function LinkList({ view: { links, url, unshown } }: { view: LinksView }): VNode {
  if (links.length === 0) return <Note text="There are no links here." />;
  return (
    <ul class="link-list">
      {links.map((link, index) => (
        <li class={links[index - 1]?.rel === link.rel ? 'same-rel' : ''}>
          <span class="rel">{link.rel || <span class="dim">no rel</span>}</span>
          <LinkDetails link={link} url={url} />
          {link.isHttp && (
            <span class="actions">
              <IconButton
                icon="arrow-right"
                label="Open link"
                onPress={() => callHost('openLink', link.index)}
              />
              <IconButton icon="copy" label="Copy link" onPress={() => callHost('copyLink', link.index)} />
            </span>
          )}
        </li>
      ))}
      {unshown > 0 && (
        <li>
          <span />
          <Note text={`${unshown} more links are not listed. They stand in the header.`} />
        </li>
      )}
    </ul>
  );
}

function LinkDetails({ link, url }: { link: LinkView; url: string }): VNode {
  const facts = [
    ...(link.rawTarget === link.target ? [] : [{ name: 'as sent', value: link.rawTarget }]),
    ...link.attributes.map(({ name, value }) => ({
      name: name === 'rev' ? 'rev (the reverse relation)' : name,
      value,
    })),
    ...(link.context && link.context !== url ? [{ name: 'context', value: link.context }] : []),
  ];
  return (
    <div class="link-details">
      <p class="mono target">{link.target}</p>
      {link.slipFor && (
        <p class="slip">
          <Icon name="warning" class="tone-warning" /> Not a registered relation: did you mean {link.slipFor}?
        </p>
      )}
      {link.changes.length > 0 && (
        <ul class="changes">
          {link.changes
            .toSorted((a, b) => Number(a.change === 'same') - Number(b.change === 'same'))
            .map((change) => (
              <Change change={change} />
            ))}
        </ul>
      )}
      {facts.length > 0 && (
        <dl class="pairs">
          {facts.map(({ name, value }) => (
            <>
              <dt>{name}</dt>
              <dd class="mono">{value}</dd>
            </>
          ))}
        </dl>
      )}
      <p class="dim small">
        {link.meaning} From the {link.source}
        {link.context === url && url && ', with this page as its context'}.
      </p>
    </div>
  );
}

function Change({ change: { name, change, from, to, decoded } }: { change: QueryChange }): VNode {
  const values = change === 'changed' ? `${from} → ${to}` : (to ?? from);
  return (
    <li class={change} title={values}>
      <code>{name}</code> {change}
      {decoded !== undefined && (
        <span>
          {' '}
          (base64: <code>{decoded}</code>)
        </span>
      )}
      {decoded === undefined && change !== 'same' && (
        <span>
          {' '}
          <code>{values}</code>
        </span>
      )}
    </li>
  );
}
