import { type VNode, render } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { WalkRequest } from '../core/requests/request';
import type { PanelState, Problem } from '../protocol';
import { callHost, usePanelState } from './host';
import { Workbench } from './links/workbench';
import { Banner, Button, IconButton } from './parts/controls';
import { DemoBar } from './request/demo-bar';
import { RequestBar } from './request/request-bar';
import { Sections } from './request/sections';
import { Welcome } from './request/welcome';
import { WalkScreen } from './walk/walk-screen';

function App(): VNode | null {
  const state = usePanelState();
  if (!state) return null;
  if (!state.isWorkbench) return <Explorer state={state} />;
  return (
    <main class="alone">
      <h1>Inspect a Link header</h1>
      <ProblemBanner problem={state.problem} />
      <Workbench />
    </main>
  );
}

function Explorer({ state }: { state: PanelState }): VNode {
  const [form, change] = useForm(state);
  const { walk, problem, demo, welcome } = state;
  return (
    <main>
      <h1 class="unseen">Pagewalk</h1>
      {demo && <DemoBar demo={demo} />}
      <RequestBar form={form} change={change} />
      <Sections form={form} change={change} state={state} />
      <ProblemBanner problem={problem} />
      {walk && <WalkScreen walk={walk} layout={state.layout} />}
      {welcome && <Welcome welcome={welcome} />}
    </main>
  );
}

function ProblemBanner({ problem }: { problem?: Problem }): VNode | null {
  if (!problem) return null;
  return (
    <Banner severity={problem.severity} text={problem.text}>
      {problem.missingSecret && <Button label="Enter the secret…" onPress={() => callHost('enterSecret')} />}
      <IconButton icon="close" label="Dismiss" onPress={() => callHost('dismissProblem')} />
    </Banner>
  );
}

/** The form as it is being typed. The host is told of each change, and its own changes take the place of ours. */
function useForm({ form, formRevision }: PanelState): [WalkRequest, (change: Partial<WalkRequest>) => void] {
  const draft = useRef({ form, formRevision });
  const [, redraw] = useState(form);
  if (draft.current.formRevision !== formRevision) draft.current = { form, formRevision };
  const change = (changes: Partial<WalkRequest>): void => {
    draft.current.form = { ...draft.current.form, ...changes };
    redraw(draft.current.form);
    callHost('setForm', draft.current.form);
  };
  return [draft.current.form, change];
}

render(<App />, document.body);
