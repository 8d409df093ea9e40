import * as vscode from 'vscode';
import type { App } from './editor/app';

let loading: Promise<App> | undefined;

/** Registers the entry points. The rest is loaded when one of them is first used. */
export function activate(context: vscode.ExtensionContext): void {
  const app = (): Promise<App> => (loading ??= import('./editor/app').then(({ App }) => new App(context)));
  const { contributes } = context.extension.packageJSON as {
    contributes: { commands: { command: string }[] };
  };

  context.subscriptions.push(
    ...contributes.commands.map(({ command }) =>
      vscode.commands.registerCommand(command, async (...args: unknown[]) =>
        (await app()).run(command, args),
      ),
    ),
  );
  if (vscode.workspace.getConfiguration('pagewalk').get('demo.openOnStart')) {
    void vscode.commands.executeCommand('pagewalk.demo');
  }
}

export async function deactivate(): Promise<void> {
  await (await loading)?.close();
}
