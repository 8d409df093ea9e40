import assert from 'node:assert/strict';
import * as vscode from 'vscode';

const extension = vscode.extensions.getExtension('pagewalk.pagewalk')!;

// Read while the suite loads, before any test can have run a command.
const activeAtStart = extension.isActive;

describe(`Pagewalk in VS Code ${vscode.version} on Node ${process.versions.node}`, () => {
  it('stays inactive until it is asked for', () => {
    assert.equal(activeAtStart, false);
    for (const event of ['*', 'onStartupFinished']) {
      assert.ok(!extension.packageJSON.activationEvents?.includes(event), `It activates on ${event}.`);
    }
  });

  it('registers every command that it contributes', async () => {
    await extension.activate();
    const registered = await vscode.commands.getCommands();
    const contributed: { command: string }[] = extension.packageJSON.contributes.commands;
    assert.deepEqual(
      contributed.filter(({ command }) => !registered.includes(command)),
      [],
    );
  });
});
