import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { WalkView } from '../../protocol';
import { ask, callHost, useAnswer } from '../host';
import { Code, FIRST_LINES } from '../parts/code';
import { Banner, Button, Note } from '../parts/controls';

export function ResponseTab({ walk: { pageKey } }: { walk: WalkView }): VNode | null {
  const [lines, setLines] = useState(FIRST_LINES);
  useEffect(() => setLines(FIRST_LINES), [pageKey]);
  const { value: response, error } = useAnswer(() => ask('response', lines), [pageKey, lines]);
  if (!response) return error ? <Banner severity="error" text={error} /> : null;
  const { status, summary, request, notes, headers, body } = response;
  return (
    <>
      <p class="status-line">
        {status && <span class={`badge ${status >= 400 ? 'error' : 'good'}`}>{status}</span>} {summary}
      </p>
      <p class="mono dim request-line">{request}</p>
      {notes.map((note) => (
        <Banner {...note} />
      ))}
      {headers.length > 0 && (
        <details open>
          <summary>Headers</summary>
          <dl class="pairs mono">
            {headers.map(({ name, value }) => (
              <>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </>
            ))}
          </dl>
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
          <Code label="Response body" excerpt={body} onMore={() => setLines(lines * 3)} />
        ) : (
          <Note text={response.bodyNote} />
        ))}
    </>
  );
}
