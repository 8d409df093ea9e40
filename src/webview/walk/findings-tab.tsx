import type { VNode } from 'preact';
import { pageNumbers } from '../../core/base/wording';
import type { WalkView } from '../../protocol';
import { callHost } from '../host';
import { Button, Icon, Note, Prose } from '../parts/controls';
import { Remedies } from './remedies';
import { iconOf } from './toolbar';

export function FindingsTab({ walk }: { walk: WalkView }): VNode {
  const { verdict, findings, state, can } = walk;
  const [icon, tone] = iconOf(walk);
  return (
    <>
      <div class="verdict">
        <Icon name={icon} class={tone} />
        <p>
          <Prose text={verdict} />
        </p>
        <div class="actions">
          <Button
            label="Verify"
            icon="check-all"
            hint="Walk again at another page size, and compare the items"
            enabled={can.verify}
            onPress={() => callHost('act', 'verify')}
          />
          <Button
            label="Copy report"
            icon="copy"
            hint="Markdown for the API's owner, without secrets"
            onPress={() => callHost('act', 'copyReport')}
          />
        </div>
      </div>
      {findings.map((finding) => (
        <FindingCard finding={finding} />
      ))}
      {findings.length === 0 && (
        <Note
          text={
            state === 'complete' || state === 'unconfirmed'
              ? 'The server did nothing wrong that this walk could see.'
              : 'No findings so far.'
          }
        />
      )}
    </>
  );
}

function FindingCard({
  finding: { code, title, severity, pages, message, advice, evidence = [], remedies = [] },
}: {
  finding: WalkView['findings'][number];
}): VNode {
  return (
    <article class="finding">
      <Icon name={severity} class={`tone-${severity}`} />
      <div>
        <h2>
          {title} <code>{code}</code>{' '}
          <span class="dim">
            {severity}
            {pages.length > 0 && ` · ${pageNumbers(pages)}`}
          </span>
        </h2>
        <p>
          <Prose text={message} />
        </p>
        <p class="dim">
          <Prose text={advice} />
        </p>
        <div class="actions">
          <Remedies remedies={remedies} />
          {evidence.map((entry) => (
            <Button look="link" label={entry.label} onPress={() => callHost('showEvidence', entry)} />
          ))}
        </div>
      </div>
    </article>
  );
}
