import Module from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';

/** What a test can set and read of the editor around the panel's host. */
export const editor = {
  settings: new Map<string, unknown>(),
  notifications: [] as string[],
  openedTexts: [] as string[],
};

class Uri {
  constructor(readonly fsPath: string) {}
  static file = (path: string) => new Uri(path);
  static parse = (text: string) => new Uri(fileURLToPath(text));
  static joinPath = (base: Uri, ...parts: string[]) => new Uri([base.fsPath, ...parts].join('/'));
  toString = () => pathToFileURL(this.fsPath).href;
}

const listen = () => ({ dispose() {} });
const notify = async (text: string) => void editor.notifications.push(text);

function createWebviewPanel() {
  let onDispose = () => {};
  return {
    title: 'Pagewalk',
    visible: true,
    webview: { asWebviewUri: (uri: Uri) => uri, onDidReceiveMessage: listen, postMessage: async () => true },
    onDidChangeViewState: listen,
    onDidDispose: (listener: () => void) => void (onDispose = listener),
    dispose: () => onDispose(),
  };
}

const vscode = {
  Uri,
  ViewColumn: { Active: -1, Beside: -2 },
  ProgressLocation: { Notification: 15 },
  Disposable: {
    from: (...parts: { dispose(): void }[]) => ({ dispose: () => parts.forEach((part) => part.dispose()) }),
  },
  commands: { executeCommand: async () => {} },
  window: {
    createWebviewPanel,
    tabGroups: { all: [], onDidChangeTabs: listen },
    showErrorMessage: notify,
    showWarningMessage: notify,
    showInformationMessage: notify,
    showTextDocument: async () => {},
    withProgress: (_: unknown, work: (...args: unknown[]) => unknown) =>
      work({ report() {} }, { onCancellationRequested: listen }),
  },
  workspace: {
    isTrusted: true,
    textDocuments: [],
    getConfiguration: (section: string) => ({
      get: (key: string) => editor.settings.get(`${section}.${key}`),
    }),
    openTextDocument: async ({ content }: { content: string }) => void editor.openedTexts.push(content),
    registerTextDocumentContentProvider: listen,
    onDidCloseTextDocument: listen,
  },
};

// `vscode` exists only inside the editor, so it cannot be resolved as a file.
const loader = Module as unknown as { _load(name: string, ...rest: unknown[]): unknown };
const load = loader._load;
loader._load = (name, ...rest) => (name === 'vscode' ? vscode : load(name, ...rest));
