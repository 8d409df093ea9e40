export { defaultViewport, startEditor, type Editor, type EditorOptions } from './editor';
export { eventually } from './eventually';
export { restartSharedEditor, sharedEditor } from './shared-editor';
export type { Theme } from './user-settings';
export { PanelDriver, openPanel } from './panel';
