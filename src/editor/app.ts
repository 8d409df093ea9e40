import * as vscode from 'vscode';
import { messageOf } from '../core/errors';
import type { Action } from '../protocol';
import { commands } from './commands';
import { DemoHost } from './demo-host';
import { showMessage } from './messages';
import { Panel, VIEW_TYPE } from './panel/panel';
import { Storage } from './storage';

/** What the panels and commands of one window share. */
export class App {
  readonly panels = new Set<Panel>();
  readonly demo = new DemoHost();
  readonly storage: Storage;
  /** The panel that was in front last, to which commands apply. */
  current?: Panel;

  constructor(readonly context: vscode.ExtensionContext) {
    this.storage = new Storage(context);
    void this.storage.sweep();
  }

  async run(command: string, args: unknown[]): Promise<void> {
    const name = command.replace('pagewalk.', '');
    try {
      if (Object.hasOwn(commands, name)) await commands[name](this, ...args);
      else await (this.current ?? this.open()).act(name as Action);
    } catch (error) {
      void showMessage('error', messageOf(error));
    }
  }

  open(): Panel {
    return new Panel(this, vscode.window.createWebviewPanel(VIEW_TYPE, 'Pagewalk', vscode.ViewColumn.Active));
  }

  async close(): Promise<void> {
    for (const { session } of this.panels) session.discard();
    await this.demo.close();
  }
}
