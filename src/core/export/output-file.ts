import { randomBytes } from 'node:crypto';
import { type FileHandle, open, readdir, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, parse } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PagewalkError, codeOf, messageOf } from '../base/errors';
import { isRunning } from '../base/processes';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it open',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EFBIG: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** A file that is written beside its target and takes its place only when whole, so that a failure replaces nothing. */
export class OutputFile {
  private constructor(
    private readonly handle: FileHandle,
    private readonly name: string,
    readonly existed: boolean,
    /** Absent for a device or a pipe, which is written directly. */
    private move?: { from: string; to: string },
  ) {}

  static async create(name: string): Promise<OutputFile> {
    try {
      const existing = await stat(name).catch(() => undefined);
      if (existing && !existing.isFile()) return new OutputFile(await open(name, 'w'), name, false);
      const to = existing ? await realpath(name) : name;
      await removeLeftovers(to);
      const from = join(
        dirname(to),
        `.${basename(to)}.${process.pid}-${randomBytes(4).toString('hex')}.part`,
      );
      return new OutputFile(await open(from, 'wx', existing?.mode), name, existing !== undefined, {
        from,
        to,
      });
    } catch (error) {
      throw writeFault(error, name);
    }
  }

  async write(bytes: Buffer): Promise<void> {
    try {
      for (let done = 0; done < bytes.length;) done += (await this.handle.write(bytes, done)).bytesWritten;
    } catch (error) {
      throw writeFault(error, this.name);
    }
  }

  async commit(): Promise<void> {
    try {
      await this.handle.close();
    } catch (error) {
      await this.discard();
      throw writeFault(error, this.name);
    }
    const { move } = this;
    // From here on the file is whole, so it is never thrown away.
    this.move = undefined;
    for (let attempt = 1; move; attempt++) {
      try {
        return await rename(move.from, move.to);
      } catch (error) {
        // On Windows a virus scanner may hold the target for a moment, and Excel for as long as it is open.
        if (attempt < 6 && /^(EPERM|EBUSY|EACCES)$/.test(codeOf(error))) await sleep(100 * attempt);
        else throw await keptBeside(move, writeFault(error, this.name));
      }
    }
  }

  async discard(): Promise<void> {
    await this.handle.close().catch(() => {});
    if (this.move) await rm(this.move.from, { force: true });
  }
}

/** Writes all of `chunks` to `name`, or leaves it as it was. */
export async function writeWhole(
  name: string,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  mark = '',
): Promise<void> {
  const file = await OutputFile.create(name);
  try {
    await file.write(Buffer.from(mark));
    for await (const chunk of chunks) await file.write(chunk);
  } catch (error) {
    await file.discard();
    throw error;
  }
  await file.commit();
}

/** What a killed process left of the same file. */
async function removeLeftovers(target: string): Promise<void> {
  const lead = `.${basename(target)}.`;
  for (const name of await readdir(dirname(target)).catch(() => [])) {
    const pid = name.startsWith(lead) && /^(\d+)-\w{8}\.part$/.exec(name.slice(lead.length))?.[1];
    if (pid && !isRunning(Number(pid)))
      await rm(join(dirname(target), name), { force: true }).catch(() => {});
  }
}

async function keptBeside(
  { from, to }: { from: string; to: string },
  fault: PagewalkError,
): Promise<PagewalkError> {
  const { dir, name, ext } = parse(to);
  const visible = join(dir, `${name}.${randomBytes(3).toString('hex')}${ext}`);
  const kept = await rename(from, visible).then(
    () => visible,
    () => from,
  );
  return new PagewalkError(fault.code, `${fault.message} The whole result is in ${kept}.`);
}

function writeFault(error: unknown, name: string): PagewalkError {
  return new PagewalkError(
    'write-failed',
    `${name} cannot be written: ${CAUSES[codeOf(error)] ?? messageOf(error)}.`,
  );
}
