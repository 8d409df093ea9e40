import type { VNode } from 'preact';
import type { LinksView } from '../../protocol';
import { Note } from '../parts/controls';

/** The header as it was sent, with each problem marked where it stands and explained below. */
export function RawHeader({ view: { raw, problems } }: { view: LinksView }): VNode {
  if (raw.trim() === '') return <Note text="The header is missing or empty." />;
  const cuts = [...new Set([0, ...problems.flatMap(({ start, end }) => [start, end]), raw.length])].sort(
    (a, b) => a - b,
  );
  return (
    <>
      <p class="raw mono">
        {cuts.map((start, index) => {
          const text = raw.slice(start, cuts[index + 1] ?? start);
          const here = problems.filter((problem) => problem.start <= start && start < problem.end);
          return (
            <>
              {problems.map((problem, number) => problem.end === start && <sup>{number + 1}</sup>)}
              {here.length > 0 ? (
                <mark title={here.map(({ message }) => message).join('\n')}>{text}</mark>
              ) : (
                text
              )}
            </>
          );
        })}
      </p>
      {problems.length > 0 && (
        <ol class="problems">
          {problems.map(({ message }) => (
            <li>{message}</li>
          ))}
        </ol>
      )}
    </>
  );
}
