import { createCipheriv, randomBytes } from 'node:crypto';
import { closeSync, fstatSync, mkdirSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Code } from '../base/codes';
import { PagewalkError, codeOf, messageOf } from '../base/errors';
import { yieldToEventLoop } from '../base/event-loop';

export interface Extent {
  offset: number;
  length: number;
  /** Stored without encryption. */
  plain?: boolean;
}

const BLOCK = 16;
const SLICE = 4 << 20;

/**
 * One append-only file of page bodies. What may hold a secret is encrypted, in counter mode so that any range can
 * be read alone, with a key that is never written beside it. The rest is not, as that makes a search three times as slow.
 */
export class PageStore {
  private readonly descriptor: number;
  private size: number;
  private closed = false;
  /** Once the file has no name, nothing else can open it, and it needs no encryption. */
  private isUnlinked = false;
  private writing: Promise<unknown> = Promise.resolve();
  /** The page that was just written is nearly always the next to be read. */
  private recent?: { offset: number; bytes: Buffer };

  constructor(
    readonly folder: string,
    readonly key: Buffer = randomBytes(32),
  ) {
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      this.descriptor = openSync(join(folder, 'pages'), 'a+', 0o600);
      this.size = fstatSync(this.descriptor).size;
    } catch (error) {
      throw storeFault(error, folder);
    }
  }

  /** A store that leaves nothing behind. Where the system allows, that holds even if the process is killed. */
  static temporary(): PageStore {
    let folder: string;
    try {
      folder = mkdtempSync(join(tmpdir(), 'pagewalk-'));
    } catch (error) {
      throw storeFault(error, tmpdir());
    }
    const store = new PageStore(folder);
    store.isUnlinked = process.platform !== 'win32';
    if (store.isUnlinked) rmSync(folder, { recursive: true });
    return store;
  }

  /** Bodies take turns, since a large one is written in slices and must stay in one piece. */
  append(bytes: Buffer, isHarmless?: () => boolean, isReadNext = true): Promise<Extent> {
    const plain = this.isUnlinked || (bytes.length <= SLICE * 4 && isHarmless?.());
    const extent = this.writing.then(() => this.write(bytes, plain, isReadNext));
    this.writing = extent.catch(() => {});
    return extent;
  }

  private async write(bytes: Buffer, plain: boolean | undefined, isReadNext: boolean): Promise<Extent> {
    const offset = this.size;
    for (let from = 0; from < bytes.length; from += SLICE) {
      if (from > 0) await yieldToEventLoop();
      const slice = bytes.subarray(from, from + SLICE);
      const stored = plain ? slice : this.crypt(slice, this.size);
      try {
        for (let done = 0; done < stored.length;) {
          const written = writeSync(this.open(), stored, done);
          done += written;
          this.size += written;
        }
      } catch (error) {
        throw storeFault(error, this.folder);
      }
    }
    if (isReadNext) this.recent = bytes.length <= SLICE ? { offset, bytes } : undefined;
    return { offset, length: bytes.length, plain };
  }

  read({ offset, length, plain }: Extent): Buffer {
    const start = offset - (this.recent?.offset ?? Infinity);
    if (this.recent && start >= 0 && start + length <= this.recent.bytes.length) {
      return this.recent.bytes.subarray(start, start + length);
    }
    const stored = Buffer.allocUnsafe(length);
    if (length > 0 && readSync(this.open(), stored, 0, length, offset) < length) {
      throw new PagewalkError('store-damaged', `The stored pages in ${this.folder} are cut short.`);
    }
    return plain ? stored : this.crypt(stored, offset);
  }

  /** Reads in slices, for a body that may be large. */
  async readWhole({ offset, length, plain }: Extent): Promise<Buffer> {
    if (length <= SLICE) return this.read({ offset, length, plain });
    const bytes = Buffer.allocUnsafe(length);
    for (let from = 0; from < length; from += SLICE) {
      this.read({ offset: offset + from, length: Math.min(SLICE, length - from), plain }).copy(bytes, from);
      await yieldToEventLoop();
    }
    return bytes;
  }

  close(): void {
    if (!this.closed) closeSync(this.descriptor);
    this.closed = true;
  }

  remove(): void {
    this.close();
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** A closed descriptor's number may by now belong to another file. */
  private open(): number {
    if (this.closed) throw new PagewalkError('store-closed', 'The walk was closed.');
    return this.descriptor;
  }

  private crypt(bytes: Buffer, offset: number): Buffer {
    const counter = Buffer.alloc(BLOCK);
    counter.writeUIntBE(Math.floor(offset / BLOCK), BLOCK - 6, 6);
    const cipher = createCipheriv('aes-256-ctr', this.key, counter);
    cipher.update(counter.subarray(0, offset % BLOCK));
    return cipher.update(bytes);
  }
}

function storeFault(error: unknown, folder: string): PagewalkError {
  if (error instanceof PagewalkError) return error;
  return /^(ENOSPC|EDQUOT|EFBIG)$/.test(codeOf(error))
    ? new PagewalkError(
        'disk-full',
        `The disk is full, so the page could not be stored in ${folder}. Free some space.`,
      )
    : new PagewalkError('store-failed', `Pages cannot be stored in ${folder}: ${messageOf(error)}.`);
}

export function isStoreError(
  error: unknown,
): error is PagewalkError & { code: `store-${string}` | 'disk-full' | 'write-failed' } {
  return error instanceof PagewalkError && isStoreCode(error.code);
}

export function isStoreCode(code: Code): boolean {
  return /^(disk-full|store-.+|write-failed)$/.test(code);
}
