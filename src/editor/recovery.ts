import * as vscode from 'vscode';
import type { App } from './app';
import type { Abandoned } from './storage';
import { allTabs, panelTabs } from './tabs';

/** Long enough for the editor to have handed over a panel that it restores. */
const SETTLE_MS = 2000;

/** Looks after what earlier extension hosts left behind: now, and whenever the tabs have changed. */
export function watchForLeftovers(app: App): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  const soon = (): void => {
    clearTimeout(timer);
    // What cannot be done now is tried again at the next change.
    timer = setTimeout(() => void tidy(app).catch(() => {}), SETTLE_MS);
  };
  soon();
  return vscode.Disposable.from(vscode.window.tabGroups.onDidChangeTabs(soon), {
    dispose: () => clearTimeout(timer),
  });
}

async function tidy(app: App): Promise<void> {
  const { storage, panels } = app;
  const found = await storage.abandoned();
  const abandoned = found.filter(({ id }) => ![...panels].some(({ session }) => session.id === id));
  // A tab in the background is restored only when it is shown, so until then its folder has to stay.
  if (panelTabs().length > panels.size) return replaceDeadTabs(app, abandoned);
  for (const { id, mayBeClaimed } of abandoned) if (!mayBeClaimed) await storage.remove(id);
  await storage.sweepExports(
    allTabs().flatMap(({ input }) => (input instanceof vscode.TabInputText ? input.uri.fsPath : [])),
  );
}

/** The editor restores a panel after a reload, but leaves it dead when only the extension host has restarted. */
async function replaceDeadTabs(app: App, abandoned: Abandoned[]): Promise<void> {
  for (const tab of panelTabs()) {
    const { viewColumn } = tab.group;
    if (!tab.isActive || [...app.panels].some(({ view }) => view.visible && view.viewColumn === viewColumn))
      continue;
    const index = abandoned.findIndex(({ title }) => title === tab.label);
    if (index < 0) continue;
    const [{ id }] = abandoned.splice(index, 1);
    const restoring = app.open(id, viewColumn).persistence.restore();
    await vscode.window.tabGroups.close(tab, true);
    await restoring;
  }
}
