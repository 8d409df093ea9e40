import { dirname } from 'node:path';
import * as vscode from 'vscode';
import { PagewalkError } from '../../core/base/errors';
import { Environments } from '../../core/requests/http-file/environments';
import type { App } from '../app';
import { iconless } from '../messages';

const CHOSEN = 'chosenEnvironments';

/** The environments for the files in `folder`, and the key under which a choice among them is kept. */
export function environmentsIn(folder: string): { environments: Environments; key: string } {
  const uri = vscode.Uri.file(folder);
  const environments = new Environments(folder, () =>
    vscode.workspace.getConfiguration('rest-client', uri).get('environmentVariables'),
  );
  return {
    environments,
    key: environments.home ?? vscode.workspace.getWorkspaceFolder(uri)?.uri.fsPath ?? '',
  };
}

/** The remembered choice, unless that environment is gone. */
export function chosenEnvironment(app: App, folder: string): string | undefined {
  const { environments, key } = environmentsIn(folder);
  const name = choices(app)[key];
  return name !== undefined && environments.names.includes(name) ? name : undefined;
}

/** Asks, and remembers the answer. False if there was none. */
export async function pickEnvironment(app: App, folder: string): Promise<boolean> {
  const { environments, key } = environmentsIn(folder);
  if (environments.names.length === 0)
    throw new PagewalkError(
      'bad-file',
      'No environments were found. Open a .http file beside an http-client.env.json, or set rest-client.environmentVariables.',
    );
  const current = choices(app)[key];
  const picked = await vscode.window.showQuickPick(
    environments.names.map((name) => ({
      name,
      label: iconless(name),
      description: name === current ? 'current' : undefined,
    })),
    {
      title: 'Environment for .http files',
      placeHolder: 'Change it later with "Pagewalk: Choose Environment…"',
    },
  );
  if (picked) await app.context.workspaceState.update(CHOSEN, { ...choices(app), [key]: picked.name });
  return picked !== undefined;
}

export async function chooseEnvironment(app: App): Promise<void> {
  const source = app.current?.session.source;
  const file =
    vscode.window.activeTextEditor?.document.uri.fsPath ??
    (source?.kind === 'file' ? source.file : undefined);
  const folder = file ? dirname(file) : vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  if (!folder) throw new PagewalkError('bad-file', 'Open a .http file first.');
  await pickEnvironment(app, folder);
}

function choices({ context }: App): Record<string, string | undefined> {
  return context.workspaceState.get(CHOSEN, {});
}
