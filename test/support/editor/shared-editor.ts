import assert from 'node:assert/strict';
import { startEditor, type Editor, type EditorOptions } from './editor';

let editor: Editor | undefined;

/** The one editor of a UI run. Call this inside a test or a hook. */
export function sharedEditor(): Editor {
  assert.ok(editor, 'The shared editor runs only inside the tests and hooks of "npm test -- ui".');
  return editor;
}

export async function startSharedEditor(): Promise<void> {
  editor = await startEditor();
}

export async function stopSharedEditor(): Promise<void> {
  await editor?.stop();
  editor = undefined;
}

/** For a test that needs an editor started in another way. It must restart it with no options when it is done. */
export async function restartSharedEditor(options?: EditorOptions): Promise<void> {
  await stopSharedEditor();
  editor = await startEditor(options);
}
