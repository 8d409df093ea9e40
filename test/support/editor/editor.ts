import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { FrameLocator, Locator, Page } from 'playwright-core';
import { vsixPath } from '../../../scripts/build/vsix.mjs';
import { startHeadlessEditor } from '../../../scripts/editor/headless-editor.mjs';
import { writeFiles } from '../../../scripts/editor/profile.mjs';
import { projectRoot } from '../../../scripts/setup/project-root.mjs';
import { readActiveText, readClipboard } from './editor-text';
import { eventually, patience } from './eventually';
import { extensionHostsOf } from './extension-hosts';
import { QuickInput } from './quick-input';
import { type Theme, changeSettings, themes } from './user-settings';

export interface EditorOptions {
  /** User settings. */
  settings?: Record<string, unknown>;
  /** Added to the extension host's environment. */
  env?: Record<string, string>;
  /** The workspace's files, by relative path. */
  files?: Record<string, string | Uint8Array>;
  /** The files of other extensions, by their path in the extensions folder. */
  extensions?: Record<string, string | Uint8Array>;
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
  /** The extension to install, if not the one that `npm run package` wrote. */
  vsix?: string;
  /** Opens the workspace in Restricted Mode. */
  untrusted?: boolean;
}

export const defaultViewport = { width: 1280, height: 800 };

const drivableSettings = {
  'workbench.colorTheme': themes.dark.name,
  'workbench.reduceMotion': 'on',
  // A webview takes the focus when it loads, which would close an open palette.
  'workbench.quickOpen.closeOnFocusLost': false,
  'editor.emptySelectionClipboard': false,
  'editor.copyWithSyntaxHighlighting': false,
  'files.autoSave': 'off',
  'security.workspace.trust.startupPrompt': 'never',
};

/** Starts a real VS Code with the packaged extension in a clean profile. Waits while another one runs. */
export async function startEditor(options: EditorOptions = {}): Promise<Editor> {
  const { settings, env, files, viewport = defaultViewport, deviceScaleFactor, vsix = vsixPath } = options;
  assert.ok(existsSync(vsix), `${vsix} is missing. Run "npm run package" first.`);
  const running = await startHeadlessEditor({
    profile: { settings: { ...drivableSettings, ...settings }, files, extensions: options.extensions },
    server: { vsix, env, args: options.untrusted ? [] : ['--disable-workspace-trust'] },
    context: { viewport, deviceScaleFactor, permissions: ['clipboard-read', 'clipboard-write'] },
  });
  try {
    running.page.setDefaultTimeout(patience);
    running.page.setDefaultNavigationTimeout(3 * patience);
    // Reloading with an unsaved tab asks for confirmation.
    running.page.on('dialog', (dialog) => void dialog.accept());
    await running.page.goto(running.server.url);
    await workbenchReady(running.page);
    return new Editor(running);
  } catch (error) {
    await running.stop();
    throw error;
  }
}

async function workbenchReady(page: Page): Promise<void> {
  await page.waitForFunction(() => performance.getEntriesByName('code/didStartWorkbench').length > 0, null, {
    timeout: 3 * patience,
  });
  await page.locator('.monaco-workbench .part.editor').waitFor();
}

export class Editor {
  readonly page: Page;
  readonly quickInput: QuickInput;
  /** The open folder. */
  readonly workspace: string;
  /** The profile's data folder, which holds extensions' storage and logs. */
  readonly userData: string;

  constructor(private readonly running: Awaited<ReturnType<typeof startHeadlessEditor>>) {
    this.page = running.page;
    this.quickInput = new QuickInput(running.page);
    this.workspace = running.profile.workspace;
    this.userData = running.profile.userData;
  }

  /** Runs a command by its whole title in the palette, such as "Pagewalk: Explore Endpoint". */
  runCommand(title: string): Promise<void> {
    return this.quickInput.runCommand(title);
  }

  /** The visible webview, looked up afresh at each use. When several are side by side, give an index. */
  panel(index?: number): FrameLocator {
    const frame = index === undefined ? this.webviews() : this.webviews().nth(index);
    return frame.contentFrame().frameLocator('#active-frame');
  }

  /** The editor tabs, or those whose title matches. */
  tabs(title?: string | RegExp): Locator {
    return this.page.locator('.part.editor .tabs-container .tab').filter({ hasText: title });
  }

  /** The whole text of the active tab, once that is a text editor. It overwrites the clipboard. */
  activeText(): Promise<string> {
    return readActiveText(this.page);
  }

  clipboard(): Promise<string> {
    return readClipboard(this.page);
  }

  /** A page may use the clipboard only while it has the focus, which a closed panel takes with it. */
  async setClipboard(text: string): Promise<void> {
    await this.page.evaluate(() => window.focus());
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  }

  writeFiles(files: Record<string, string | Uint8Array>): void {
    writeFiles(this.workspace, files);
  }

  /** Opens a file of the workspace, which may have been written a moment ago. */
  async openFile(name: string): Promise<void> {
    await this.runCommand('File: Open File...');
    await this.chooseFile(name);
    await this.tabs(path.basename(name)).waitFor();
    await this.page.locator('.editor-group-container.active .view-line').first().waitFor();
  }

  /** Answers an open or a save dialog with a file of the workspace. */
  async chooseFile(name: string): Promise<void> {
    const { field, widget } = this.quickInput;
    await eventually(async () =>
      assert.ok((await field.inputValue()).startsWith(path.dirname(this.workspace))),
    );
    await widget.locator('.quick-input-list .monaco-list-row').first().waitFor();
    const file = path.join(this.workspace, name);
    // The dialog reads the folder after each change, and takes no key meanwhile.
    await eventually(async () => {
      if (!(await widget.isVisible())) return;
      await field.fill(file, { timeout: 1000 });
      await this.page.waitForTimeout(300);
      await field.press('Enter', { timeout: 1000 });
      await widget.waitFor({ state: 'hidden', timeout: 2000 });
    });
  }

  /** The messages of the notifications now on screen. */
  notifications(): Promise<string[]> {
    return this.toasts().locator('.notification-list-item-message').allInnerTexts();
  }

  /** Waits for a notification with this text, and returns it so that its buttons can be pressed. */
  async notification(text: string | RegExp): Promise<Locator> {
    const toast = this.toasts().filter({ hasText: text }).first();
    await toast.waitFor();
    return toast;
  }

  async clearNotifications(): Promise<void> {
    await this.runCommand('Notifications: Clear All Notifications');
    await this.toasts().first().waitFor({ state: 'hidden' });
  }

  /** The modal dialog. */
  dialog(): Locator {
    return this.page.locator('.monaco-dialog-box');
  }

  /** Closes every tab, discarding unsaved text. */
  async closeAllEditors(): Promise<void> {
    if (await this.dialog().isVisible()) await this.dialog().press('Escape');
    await this.quickInput.dismiss();
    if ((await this.tabs().count()) === 0) return;
    await this.runCommand('View: Close All Editors');
    const discard = this.dialog().getByRole('button', { name: /Don.t Save/ });
    await eventually(async () => {
      if (await discard.isVisible()) await discard.click();
      assert.deepEqual(await this.tabs().allInnerTexts(), []);
    });
  }

  /** Changes user settings (`undefined` undoes a change), and waits until the window has them. */
  changeSettings(changes: Record<string, unknown>): Promise<void> {
    return changeSettings(this.page, this.userData, changes);
  }

  /** Changes the colour theme, and waits until the window and its visible panels have it. */
  async setTheme(theme: Theme): Promise<void> {
    const { name, workbench, webview } = themes[theme];
    await this.changeSettings({ 'workbench.colorTheme': name });
    await this.page.locator(`.monaco-workbench.${workbench}`).waitFor();
    for (let index = 0; index < (await this.webviews().count()); index++) {
      await this.panel(index)
        .locator(`body[data-vscode-theme-kind="${webview}"]`)
        .waitFor({ state: 'attached' });
    }
  }

  async setViewport(size: { width: number; height: number }): Promise<void> {
    await this.page.setViewportSize(size);
    await this.page.waitForFunction(({ width, height }) => {
      const grid = document.querySelector<HTMLElement>('.monaco-workbench .monaco-grid-view');
      return grid?.offsetWidth === width && grid.offsetHeight === height;
    }, size);
  }

  async reloadWindow(): Promise<void> {
    await Promise.all([this.page.waitForEvent('load'), this.runCommand('Developer: Reload Window')]);
    await workbenchReady(this.page);
  }

  extensionHostPid(): Promise<number> {
    return eventually(() => {
      const hosts = extensionHostsOf(this.running.server.pid!);
      assert.equal(hosts.length, 1, `Expected one extension host, and found ${hosts.length}.`);
      return hosts[0];
    });
  }

  /**
   * Kills the extension host as a crash would, and waits for the editor to start another. Open panels stay
   * disconnected until the window reloads. The editor stops restarting after repeated crashes in one window.
   */
  async killExtensionHost(): Promise<void> {
    const killed = await this.extensionHostPid();
    process.kill(killed, 'SIGKILL');
    await eventually(async () => assert.notEqual(await this.extensionHostPid(), killed));
  }

  /** Saves the window, or one element, as .test-output/<name>.png, and returns that path. */
  async screenshot(name: string, element?: Locator): Promise<string> {
    const file = path.join(
      projectRoot,
      '.test-output',
      `${name.replace(/[^\w.-]+/g, '-').slice(0, 120)}.png`,
    );
    await (element ?? this.page).screenshot({ path: file });
    return file;
  }

  stop(): Promise<void> {
    return this.running.stop();
  }

  private webviews(): Locator {
    return this.page.locator('iframe.webview').filter({ visible: true });
  }

  private toasts(): Locator {
    return this.page.locator('.notification-toast').filter({ visible: true });
  }
}
