import { jsonEscaped, percentEncoded } from '../../base/encodings';
import { parametersOf, splitAtQuery } from '../../base/query';
import { isCredentialParameter } from '../../base/secret-names';
import { prepare } from '../../requests/prepare';
import { MIN_SECRET, type Redactor } from '../../requests/redactor';
import type { WalkRequest } from '../../requests/request';
import { eachQueryOf } from '../../requests/same-query';

/**
 * Takes the secrets out of what is kept, so that it can be put right again from the next run's request. A key in the
 * query becomes a mark for its name, and may be another next time. Any other secret of the request is part of the
 * query's identity, so it is the same next time. What the server minted is masked for good.
 */
export class SecretMarks {
  private readonly marks: [mark: string, value: string][];

  constructor(
    request: WalkRequest,
    private readonly redactor: Redactor,
    salt: string,
  ) {
    const { first } = prepare(request);
    const { before, query } = splitAtQuery(first.url);
    const keys = parametersOf(first.url).filter(({ name }) => isCredentialParameter(name));
    const fixed = `${before} ${keys.reduce((rest, { raw }) => rest.replace(raw, ''), query ?? '')} ${first.body ?? ''} ${JSON.stringify(request.pagination?.next)} ${eachQueryOf(request.each)}`;
    const spellings = (value: string): string[] => [value, percentEncoded(value), jsonEscaped(value)];
    const values = [
      ...keys.flatMap(({ raw, value }) => [raw.slice(raw.indexOf('=') + 1), ...spellings(value)]),
      ...redactor.known.secrets
        .map(spellings)
        .filter((all) => all.some((text) => fixed.includes(text)))
        .flat()
        .sort(),
    ];
    this.marks = values
      .map((value, index): [string, string] => [`~${salt}.${index}~`, value])
      .sort((a, b) => b[1].length - a[1].length);
  }

  hide(text: string): string {
    return this.redactor.data(
      this.marks.reduce(
        (rest, [mark, value]) => (value.length < MIN_SECRET ? rest : rest.replaceAll(value, mark)),
        text,
      ),
    );
  }

  restore(text: string): string {
    return this.marks.reduce((rest, [mark, value]) => rest.replaceAll(mark, () => value), text);
  }

  /** The same for a body, whose other bytes stay as they are even where they are not UTF-8. */
  hideIn(body: Buffer): Buffer {
    return this.redactor.appearsIn(body) ? Buffer.from(this.hide(body.toString('latin1')), 'latin1') : body;
  }

  restoreIn(body: Buffer): Buffer {
    return this.marks.some(([mark]) => body.includes(mark))
      ? Buffer.from(this.restore(body.toString('latin1')), 'latin1')
      : body;
  }
}
