import { randomUUID } from 'node:crypto';
import { mkdir, readFile, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type * as vscode from 'vscode';
import { codeOf } from '../core/errors';
import { PageStore } from '../core/walk/page-store';

/** The folders in which panels keep their pages, and in which exports too large for an untitled tab are written. */
export class Storage {
  private readonly root: string;

  constructor(context: vscode.ExtensionContext) {
    this.root = join((context.storageUri ?? context.globalStorageUri).fsPath, 'walks');
  }

  async createStore(panelId: string): Promise<PageStore> {
    return new PageStore(await this.folderIn(panelId));
  }

  async scratchFile(panelId: string, name: string): Promise<string> {
    return join(await this.folderIn(panelId), name);
  }

  async remove(panelId: string): Promise<void> {
    await rm(join(this.root, panelId), { recursive: true, force: true });
  }

  async sweep(): Promise<void> {
    for (const id of await readdir(this.root).catch(() => [])) {
      const pid = await readFile(join(this.root, id, 'owner'), 'utf8').catch(() => '');
      if (!isRunning(Number(pid))) await this.remove(id);
    }
  }

  private async folderIn(panelId: string): Promise<string> {
    const folder = join(this.root, panelId, randomUUID());
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await writeFile(join(this.root, panelId, 'owner'), String(process.pid));
    return folder;
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
