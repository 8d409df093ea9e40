import { useEffect, useRef, useState } from 'preact/hooks';
import type { CallMessage, Calls, HostMessage, PanelState } from '../protocol';

declare function acquireVsCodeApi(): {
  postMessage(message: CallMessage): void;
  setState(state: { id: string }): void;
};

const editor = acquireVsCodeApi();
const pending = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
let lastId = 0;
let onState: (state: PanelState) => void = () => {};
let onFailure: (message: string) => void = () => {};

window.addEventListener('message', ({ data }: MessageEvent<HostMessage>) => {
  if (data.kind === 'state') {
    editor.setState({ id: data.state.id });
    onState(data.state);
  } else if (data.kind === 'reply') {
    const waiting = pending.get(data.id);
    pending.delete(data.id);
    if (data.error === undefined) waiting?.resolve(data.value);
    else waiting?.reject(new Error(data.error));
  }
});

export function ask<Name extends keyof Calls>(
  name: Name,
  ...args: Parameters<Calls[Name]>
): Promise<ReturnType<Calls[Name]>> {
  return new Promise((resolve, reject) => {
    pending.set(++lastId, { resolve, reject });
    editor.postMessage({ id: lastId, name, args });
  });
}

/** A call whose only answer is a new state. */
export function callHost<Name extends keyof Calls>(name: Name, ...args: Parameters<Calls[Name]>): void {
  ask(name, ...args).catch((error: Error) => onFailure(error.message));
}

/** The host's state, with any call that failed as its problem. */
export function usePanelState(): PanelState | undefined {
  const [state, setState] = useState<PanelState>();
  useEffect(() => {
    onState = setState;
    onFailure = (text) => setState((old) => old && { ...old, problem: { severity: 'error', text } });
    callHost('ready');
  }, []);
  return state;
}

export interface Answer<Value> {
  value?: Value;
  error?: string;
}

/** Asks again whenever `inputs` change. One call is in flight at a time, so fast scrolling queues nothing up. */
export function useAnswer<Value>(question: () => Promise<Value>, inputs: unknown[]): Answer<Value> {
  const [answer, setAnswer] = useState<Answer<Value>>({});
  const line = useRef<{ busy: boolean; next?: () => Promise<Value> }>({ busy: false }).current;
  useEffect(() => {
    line.next = question;
    if (line.busy) return;
    line.busy = true;
    void (async () => {
      while (line.next) {
        const asking = line.next();
        line.next = undefined;
        setAnswer(
          await asking.then(
            (value) => ({ value }),
            (error: Error) => ({ error: error.message }),
          ),
        );
      }
      line.busy = false;
    })();
  }, inputs);
  return answer;
}
