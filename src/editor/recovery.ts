import * as vscode from 'vscode';
import type { App } from './app';
import { allTabs, panelTabs } from './tabs';

/** Long enough for the editor to have handed over the panels that it restores at once. */
const SETTLE_MS = 3000;

/**
 * The editor restores panels after a reload, but leaves them dead when only the extension host has restarted. Those
 * are opened anew here. Then the folders that no panel will come back for are removed.
 */
export async function recover(app: App): Promise<void> {
  const { storage } = app;
  const stale = panelTabs();
  const abandoned = await storage.abandoned();
  if (stale.length > 0 && app.panels.size === 0 && abandoned.some(({ wasHere }) => wasHere)) {
    const columns = stale.map(({ group }) => group.viewColumn);
    await vscode.window.tabGroups.close(stale, true);
    const ours = abandoned.filter(({ wasHere, mayBeClaimed }) => wasHere || !mayBeClaimed);
    ours.sort((a, b) => Number(b.wasHere) - Number(a.wasHere));
    await Promise.all(
      ours.slice(0, stale.length).map(({ id }, index) => app.open(id, columns[index]).keeper.restore()),
    );
  }

  await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  // A tab in the background is restored only when it is shown, and until then nothing tells which folder is its own.
  if (panelTabs().length <= app.panels.size) {
    for (const { id, mayBeClaimed } of await storage.abandoned()) if (!mayBeClaimed) await storage.remove(id);
  }
  await storage.sweepExports(
    allTabs().flatMap(({ input }) => (input instanceof vscode.TabInputText ? input.uri.fsPath : [])),
  );
}
