import * as vscode from 'vscode';

const REQUEST_FILES = [{ pattern: '**/*.pagewalk.{yaml,yml,json}' }];
const HTTP_FILES = [{ pattern: '**/*.{http,rest}' }, { language: 'http' }];
const SNAPSHOTS = [{ language: 'json' }];

function lens(line: number, title: string, command: string, ...args: unknown[]): vscode.CodeLens {
  return new vscode.CodeLens(new vscode.Range(line, 0, line, 0), { title, command, arguments: args });
}

export function registerLenses(): vscode.Disposable[] {
  return [
    // The editor fires onLanguage:json at every start. So package.json gives our JSON files a second, empty schema
    // under this scheme, and it is the request for that schema which activates Pagewalk when such a file is opened.
    vscode.workspace.registerTextDocumentContentProvider('pagewalk-schema', {
      provideTextDocumentContent: () => '{}',
    }),
    vscode.languages.registerCodeLensProvider(REQUEST_FILES, {
      provideCodeLenses: ({ uri }) => [lens(0, 'Explore pages', 'pagewalk.runFile', uri)],
    }),
    vscode.languages.registerCodeLensProvider(HTTP_FILES, {
      async provideCodeLenses(document) {
        const { findHttpRequests } = await import('../../core/requests/http-file/outline');
        return findHttpRequests(document.getText()).map(({ line }) =>
          lens(line, 'Explore pages', 'pagewalk.runFile', document.uri, line),
        );
      },
    }),
    vscode.languages.registerCodeLensProvider(SNAPSHOTS, {
      provideCodeLenses: (document) =>
        /"format":\s*"pagewalk-snapshot"/.test(document.getText(new vscode.Range(0, 0, 2, 200)).slice(0, 400))
          ? [lens(0, 'Open in Pagewalk', 'pagewalk.openSnapshot', document.uri)]
          : [],
    }),
  ];
}
