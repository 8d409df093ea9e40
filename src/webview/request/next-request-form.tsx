import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { NextTemplate } from '../../core/strategies/options';
import { Choice, Field, Labelled } from '../parts/fields';

interface Props {
  template: NextTemplate | undefined;
  onChange: (template: NextTemplate) => void;
  onEnter: () => void;
}

/** The parts of a custom strategy's next request. */
export function NextRequestForm({ template = {}, onChange, onEnter }: Props): VNode {
  const change = (part: NextTemplate): void => onChange({ ...template, ...part });
  return (
    <>
      <div class="fields">
        <div class="wide">
          <Field
            label="Next URL"
            value={template.url}
            placeholder="As the first request"
            onEnter={onEnter}
            onChange={(url) => change({ url: url || undefined })}
          />
        </div>
        <Choice
          label="Next method"
          value={template.method ?? ''}
          options={[
            ['', 'As the first request'],
            ['GET', 'GET'],
            ['POST', 'POST'],
          ]}
          onChange={(method) => change({ method: method || undefined })}
        />
        <Field
          label="Parameters from"
          hint="The path of an object whose members are the next request's parameters"
          value={template.paramsFrom}
          onEnter={onEnter}
          onChange={(path) => change({ paramsFrom: path || undefined })}
        />
      </div>
      <div class="fields texts">
        <Pairs
          label="Next query"
          separator="="
          example="after={{last:id}}"
          pairs={template.query}
          onChange={(query) => change({ query })}
        />
        <Pairs
          label="Next headers"
          separator=": "
          example="X-Cursor: {{header:x-next}}"
          pairs={template.headers}
          onChange={(headers) => change({ headers })}
        />
        <Text
          label="Next body"
          example='{"cursor": "{{body:cursor}}"}'
          value={template.body ?? ''}
          onChange={(body) => change({ body: body || undefined })}
        />
      </div>
    </>
  );
}

interface PairsProps {
  label: string;
  separator: string;
  example: string;
  pairs: Record<string, string> | undefined;
  onChange: (pairs: Record<string, string> | undefined) => void;
}

/** One pair a line. The text is kept as it was typed, since half a line is no pair yet. */
function Pairs({ label, separator, example, pairs, onChange }: PairsProps): VNode {
  const [typed, setTyped] = useState('');
  const parse = (text: string): PairsProps['pairs'] => {
    const entries = text.split('\n').flatMap((line): [string, string][] => {
      const at = line.indexOf(separator[0]);
      return at > 0 ? [[line.slice(0, at).trim(), line.slice(at + 1).trim()]] : [];
    });
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  const isCurrent = JSON.stringify(parse(typed)) === JSON.stringify(pairs);
  const value = isCurrent
    ? typed
    : Object.entries(pairs ?? {})
        .map((pair) => pair.join(separator))
        .join('\n');
  return (
    <Text
      label={label}
      example={example}
      value={value}
      onChange={(text) => {
        setTyped(text);
        onChange(parse(text));
      }}
    />
  );
}

function Text({
  label,
  example,
  value,
  onChange,
}: {
  label: string;
  example: string;
  value: string;
  onChange: (text: string) => void;
}): VNode {
  return (
    <Labelled label={label}>
      <textarea
        aria-label={label}
        rows={2}
        spellcheck={false}
        placeholder={example}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </Labelled>
  );
}
