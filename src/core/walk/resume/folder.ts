import {
  closeSync,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readSync,
  readdirSync,
  rmSync,
  rmdirSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { PagewalkError, messageOf } from '../../base/errors';
import { isRunning } from '../../base/processes';
import type { Extent } from '../page-store';

const LOG = 'pagewalk-resume.log';
const LOCK = /^pagewalk-resume\.(\d+)\.lock$/;
const LENGTH_DIGITS = 12;

/** A file of records in a folder of the user's, held by one process. Each record follows its length, so a torn one shows. */
export class ResumeFolder {
  private readonly descriptor: number;
  private readonly lock: string;
  private readonly wasMade: boolean;
  private size = 0;
  /** After a record that could not be written whole, none may follow. */
  private failure?: PagewalkError;

  constructor(readonly path: string) {
    this.lock = join(path, `pagewalk-resume.${process.pid}.lock`);
    try {
      this.wasMade = mkdirSync(path, { recursive: true, mode: 0o700 }) !== undefined;
      writeFileSync(this.lock, '', { mode: 0o600 });
      this.refuseOthers();
      this.descriptor = openSync(join(path, LOG), 'a+', 0o600);
    } catch (error) {
      if (error instanceof PagewalkError) throw error;
      throw new PagewalkError('bad-file', `The walk cannot be kept in ${path}: ${messageOf(error)}.`);
    }
  }

  /** Where each whole record stands. What a kill left of a last one is cut off. */
  index(): Extent[] {
    const records: Extent[] = [];
    const { size } = fstatSync(this.descriptor);
    for (this.size = 0; this.size + LENGTH_DIGITS <= size;) {
      const digits = this.read({ offset: this.size, length: LENGTH_DIGITS }).toString();
      if (!/^\d+$/.test(digits))
        throw new PagewalkError('bad-stored-state', `${join(this.path, LOG)} is damaged.`);
      const record = { offset: this.size + LENGTH_DIGITS, length: Number(digits) };
      if (record.offset + record.length > size) break;
      records.push(record);
      this.size = record.offset + record.length;
    }
    ftruncateSync(this.descriptor, this.size);
    return records;
  }

  read({ offset, length }: Extent): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.descriptor, bytes, 0, length, offset);
    return bytes;
  }

  append(parts: readonly Buffer[]): void {
    if (this.failure) throw this.failure;
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    try {
      writeFileSync(
        this.descriptor,
        Buffer.concat([Buffer.from(String(length).padStart(LENGTH_DIGITS, '0')), ...parts]),
      );
    } catch (error) {
      this.failure = new PagewalkError(
        'write-failed',
        `The walk cannot be kept in ${this.path}: ${messageOf(error)}.`,
      );
      throw this.failure;
    }
  }

  clear(): void {
    ftruncateSync(this.descriptor, 0);
  }

  /** Lets go of the folder. With `removes`, its own files go too, and no others. */
  close(removes: boolean): void {
    closeSync(this.descriptor);
    if (removes) rmSync(join(this.path, LOG), { force: true });
    rmSync(this.lock, { force: true });
    if (this.wasMade && readdirSync(this.path).length === 0) rmdirSync(this.path);
  }

  /** Each process leaves its mark before it looks for others, so two can never both go on. */
  private refuseOthers(): void {
    for (const name of readdirSync(this.path)) {
      const pid = Number(LOCK.exec(name)?.[1] ?? process.pid);
      if (pid === process.pid) continue;
      if (isRunning(pid)) {
        rmSync(this.lock);
        throw new PagewalkError(
          'busy',
          `Another process (${pid}) is using ${this.path}. If it is not Pagewalk, delete ${name} there.`,
        );
      }
      rmSync(join(this.path, name), { force: true });
    }
  }
}
