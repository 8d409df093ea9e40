import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from 'playwright-core';
import { writeFiles } from '../../../scripts/editor/profile.mjs';
import { eventually } from './eventually';

/** Each theme's name, and the class that the workbench and a webview's body have once it is drawn. */
export const themes = {
  dark: { name: 'Default Dark Modern', workbench: 'vs-dark', webview: 'vscode-dark' },
  light: { name: 'Default Light Modern', workbench: 'vs', webview: 'vscode-light' },
  'high-contrast': { name: 'Default High Contrast', workbench: 'hc-black', webview: 'vscode-high-contrast' },
  'high-contrast-light': {
    name: 'Default High Contrast Light',
    workbench: 'hc-light',
    webview: 'vscode-high-contrast-light',
  },
};

export type Theme = keyof typeof themes;

let revision = 0;

/**
 * Writes the user's remote settings, which override the local ones: this build watches only that file.
 *
 * Most settings leave no trace in the page. So each write also changes a colour that nothing on screen uses,
 * and that colour's arrival shows that the editor has read the file.
 */
export async function changeSettings(
  page: Page,
  userData: string,
  changes: Record<string, unknown>,
): Promise<void> {
  const file = path.join(userData, 'Machine/settings.json');
  const receipt = `#${(++revision).toString(16).padStart(6, '0')}`;
  const settings = { ...(existsSync(file) && JSON.parse(readFileSync(file, 'utf8'))), ...changes };
  settings['workbench.colorCustomizations'] = {
    ...settings['workbench.colorCustomizations'],
    'debugIcon.stepBackForeground': receipt,
  };
  // A write made before the editor's watcher has started goes unnoticed.
  await eventually(async () => {
    writeFiles(userData, { [file]: JSON.stringify(settings, null, 2) });
    await page.waitForFunction(
      (colour) =>
        getComputedStyle(document.querySelector('.monaco-workbench')!).getPropertyValue(
          '--vscode-debugIcon-stepBackForeground',
        ) === colour,
      receipt,
      { timeout: 2000 },
    );
  });
}
