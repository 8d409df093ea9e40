import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Button } from '../parts/controls';
import type { FormProps } from './form';
import { formattedJson, jsonFault, looksLikeJson, membersOf } from './json-text';

interface Graphql {
  query: string;
  variables: string;
  others: [string, string][];
}

function graphqlIn(body: string): Graphql | undefined {
  const members = new Map(jsonFault(body) ? [] : membersOf(body));
  const written = members.get('"query"');
  const query = written?.startsWith('"') ? (JSON.parse(written) as string) : '';
  if (!/^\s*(#.*\s*)*((query|mutation|fragment)\b[^{]*\{|\{\s*[\w.])/.test(query)) return undefined;
  return {
    query,
    variables: members.get('"variables"') ?? '',
    others: [...members].filter(([key]) => key !== '"query"' && key !== '"variables"'),
  };
}

function bodyOf({ query, variables, others }: Graphql): string {
  const members = [
    ['"query"', JSON.stringify(query)],
    ...(variables.trim() ? [['"variables"', variables]] : []),
    ...others,
  ];
  return `{${members.map((member) => member.join(':')).join()}}`;
}

export function BodyForm({ form, change }: FormProps): VNode {
  const { body = '' } = form;
  // What is being typed keeps its fields, also while it is not valid.
  const [typed, setTyped] = useState<{ body: string; graphql?: Graphql }>();
  const graphql = typed?.body === body ? typed.graphql : graphqlIn(body);
  const set = (text: string, parts?: Graphql): void => {
    setTyped({ body: text, graphql: parts });
    change({ body: text || undefined, method: form.method === 'GET' && !form.body ? 'POST' : form.method });
  };
  if (!graphql) {
    const parts = graphqlIn(body);
    return (
      <JsonArea
        label="Request body"
        example="JSON, or name=value&other=value"
        value={body}
        isJson={looksLikeJson(body)}
        onChange={(text) => set(text)}
      >
        {parts && <Button look="link" label="Edit as GraphQL" onPress={() => set(body, parts)} />}
      </JsonArea>
    );
  }
  const edit = (part: Partial<Graphql>): void =>
    set(bodyOf({ ...graphql, ...part }), { ...graphql, ...part });
  return (
    <div class="graphql">
      <div>
        <h3>Query</h3>
        <JsonArea
          label="Query"
          example=""
          value={graphql.query}
          isJson={false}
          onChange={(query) => edit({ query })}
        >
          <Button look="link" label="Edit as JSON" onPress={() => set(body)} />
        </JsonArea>
      </div>
      <div>
        <h3>Variables</h3>
        <JsonArea
          label="Variables"
          example="{}"
          value={graphql.variables}
          isJson={graphql.variables.trim() !== ''}
          onChange={(variables) => edit({ variables })}
        />
      </div>
    </div>
  );
}

interface AreaProps {
  label: string;
  example: string;
  value: string;
  isJson: boolean;
  onChange: (text: string) => void;
  children?: VNode;
}

function JsonArea({ label, example, value, isJson, onChange, children }: AreaProps): VNode {
  const area = useRef<HTMLTextAreaElement>(null);
  const fault = isJson ? jsonFault(value) : undefined;
  const show = (offset: number): void => {
    area.current?.focus();
    area.current?.setSelectionRange(offset, offset + 1);
  };
  return (
    <div>
      <textarea
        ref={area}
        aria-label={label}
        aria-invalid={fault !== undefined}
        rows={7}
        spellcheck={false}
        placeholder={example}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      <div class="heading-row">
        {fault && (
          <Button
            look="link"
            icon="error"
            label={fault.message}
            hint="Go there"
            onPress={() => show(fault.offset)}
          />
        )}
        {isJson && !fault && (
          <Button look="link" label="Format" onPress={() => onChange(formattedJson(value))} />
        )}
        {children}
      </div>
    </div>
  );
}
