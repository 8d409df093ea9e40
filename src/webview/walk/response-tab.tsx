import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Header } from '../../core/base/headers';
import type { WalkView } from '../../protocol';
import { ask, callHost, useAnswer } from '../host';
import { Code, FIRST_LINES } from '../parts/code';
import { Banner, Button, Note, Prose } from '../parts/controls';
import { UseMenu } from './use-menu';

export function ResponseTab({ walk: { pageKey, can } }: { walk: WalkView }): VNode | null {
  const [lines, setLines] = useState(FIRST_LINES);
  useEffect(() => setLines(FIRST_LINES), [pageKey]);
  const { value: response, error } = useAnswer(() => ask('response', lines), [pageKey, lines]);
  if (!response) return error ? <Banner severity="error" text={error} /> : null;
  const { status, summary, request, sentHeaders, attempts, notes, headers, body } = response;
  return (
    <>
      <p class="status-line">
        {status && <span class={`badge ${status >= 400 ? 'error' : 'good'}`}>{status}</span>} {summary}
      </p>
      <p class="mono dim request-line">{request}</p>
      {notes.map((note) => (
        <Banner {...note} />
      ))}
      {attempts.length > 0 && (
        <details open>
          <summary>Attempts</summary>
          <ol class="attempts">
            {attempts.map((text) => (
              <li>
                <Prose text={text} />
              </li>
            ))}
          </ol>
        </details>
      )}
      {sentHeaders.length > 0 && (
        <details>
          <summary>Sent with</summary>
          <HeaderList headers={sentHeaders} />
        </details>
      )}
      {headers.length > 0 && (
        <details open>
          <summary>Headers</summary>
          <HeaderList headers={headers} canUse={can.each} />
        </details>
      )}
      {status && (
        <div class="heading-row">
          <h2>Body</h2>
          {body.text && (
            <Button look="link" label="Open in a tab" onPress={() => callHost('act', 'openBody')} />
          )}
        </div>
      )}
      {status &&
        (body.text ? (
          <Code
            label="Response body"
            excerpt={body}
            onMore={() => setLines(lines * 3)}
            actions={
              can.each
                ? (path, value) => (
                    <UseMenu
                      source={path}
                      uses={/^[[{]/.test(value) ? ['items', 'cursor'] : ['next URL', 'cursor', 'total', 'id']}
                    />
                  )
                : undefined
            }
          />
        ) : (
          <Note text={response.bodyNote} />
        ))}
    </>
  );
}

function HeaderList({ headers, canUse }: { headers: Header[]; canUse?: boolean }): VNode {
  return (
    <dl class="pairs mono">
      {headers.map(({ name, value }) => (
        <>
          <dt>{name}</dt>
          <dd>
            {value}
            {canUse && (
              <span class="copiers">
                <UseMenu source={`header:${name}`} uses={['next URL', 'cursor', 'total']} />
              </span>
            )}
          </dd>
        </>
      ))}
    </dl>
  );
}
