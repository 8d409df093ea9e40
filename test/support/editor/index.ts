export { defaultViewport, startEditor, type Editor, type EditorOptions } from './editor';
export { eventually } from './eventually';
export { sharedEditor } from './shared-editor';
export type { Theme } from './user-settings';
export { PanelDriver, openPanel } from './panel';
