import type { VNode } from 'preact';
import type { NextTemplate } from '../../core/strategies/options';
import { Choice, Field } from '../parts/fields';
import { Pairs, TextArea } from '../parts/text-areas';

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
        <TextArea
          label="Next body"
          example='{"cursor": "{{body:cursor}}"}'
          value={template.body ?? ''}
          onChange={(body) => change({ body: body || undefined })}
        />
      </div>
    </>
  );
}
