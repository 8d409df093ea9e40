import type { VNode } from 'preact';
import type { StepFact } from '../../core/findings/step';
import type { WalkView } from '../../protocol';
import { ask, useAnswer } from '../host';
import { Icon, Prose } from '../parts/controls';

/** How the selected page leads to the next. */
export function StepCard({ walk: { pageKey, paging, state } }: { walk: WalkView }): VNode | null {
  const step = useAnswer(() => ask('step'), [pageKey, paging, state]).value;
  if (!step) return null;
  const { found, changes, signals, end } = step;
  const facts = (all: StepFact[]): VNode[] =>
    all.map(({ name, value }) => (
      <li>
        {name} <code>{value}</code>
      </li>
    ));
  const groups: [string, VNode[]][] = [
    ['Found', facts(found)],
    [
      'Next request',
      changes.map(({ name, from, to }) => (
        <li>
          {name} {from !== undefined && <code class="old">{from}</code>}
          {from !== undefined && to !== undefined && ' → '}
          {to === undefined ? ' is left out' : <code>{to}</code>}
        </li>
      )),
    ],
    ['End signals', facts(signals)],
  ];
  return (
    <section class="step" aria-label="Step">
      <h2>
        <Icon name={end ? 'debug-stop' : 'debug-step-over'} />{' '}
        {end ? 'Why the walk ends here' : 'How this page leads to the next'}
      </h2>
      {end && (
        <p>
          <Prose text={end} />
        </p>
      )}
      <div class="step-groups">
        {groups.map(
          ([title, rows]) =>
            rows.length > 0 && (
              <div>
                <h3>{title}</h3>
                <ul>{rows}</ul>
              </div>
            ),
        )}
      </div>
    </section>
  );
}
