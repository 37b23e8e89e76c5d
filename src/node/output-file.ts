// An output that gets its name only when it is complete and on the disk. A name that ends in .gz gets gzip.

import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { promisify } from "node:util";
import { encodeUtf8 } from "../base/utf8.js";
import { isGzipName } from "../write/index.js";
import { GzipWriter } from "./gzip-writer.js";
import { removeTemporary, temporaryPath } from "./temporary-files.js";
import { nextTurnOfEventLoop, WITHOUT_BLOCKING, whenReady } from "./waiting.js";
import { WriteBack } from "./write-back.js";

const MOST_LINKS = 40;
const DESCRIPTOR_FOLDER = new RegExp(`^/(?:dev|proc/${process.pid}(?:/task/\\d+)?)/fd$`);
const writeAt = promisify(fs.write);

export interface OutputOptions {
  /** An abort makes the call under way, or the next one, reject. */
  readonly signal?: AbortSignal;
}

/** Where `path` leads, past all symbolic links: a path, which need not exist, or a descriptor of this process. */
export function destinationOf(path: string): string | number {
  let next = path;
  for (let links = 0; links <= MOST_LINKS; links++) {
    if (!fs.existsSync(dirname(next))) throw new Error(`cannot write ${path}: there is no folder ${dirname(next)}`);
    if (next.endsWith(sep)) throw new Error(`cannot write ${path}: it names a folder`);
    const [folder, name] = [fs.realpathSync.native(dirname(next)), basename(next)];
    if (DESCRIPTOR_FOLDER.test(folder) && /^\d+$/.test(name)) return Number(name);
    const place = join(folder, name);
    if (!fs.lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return place;
    const target = fs.readlinkSync(place);
    // Not `join`, which would resolve ".." before the links in front of it.
    next = isAbsolute(target) ? target : `${folder}${sep}${target}`;
  }
  throw new Error(`cannot write ${path}: its symbolic links form a loop`);
}

function copyAccess(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  const changes = [
    (): void => fs.fchownSync(descriptor, -1, gid),
    (): void => fs.fchownSync(descriptor, uid, -1),
    (): void => fs.fchmodSync(descriptor, mode),
  ];
  for (const change of changes) {
    try {
      change();
    } catch {
      // Only root may give a file away, and some file systems have no owners or modes.
    }
  }
}

function naming(path: string, error: Error): Error {
  error.message = `cannot write ${path}: ${error.message}`;
  return error;
}

/** A file that is written under another name first. */
interface Draft {
  readonly path: string;
  readonly target: string;
  readonly writeBack: WriteBack;
}

/**
 * Await each call before the next, end with `finish`, and call `discard` in a `finally`.
 * A pipe, a device or a descriptor such as /dev/stdout is written in place, so what it got cannot be taken back.
 */
export class OutputFile {
  private position = 0;
  private isOpen = true;
  /** Made on first use, and again after a restart. */
  private gzip: GzipWriter | undefined;

  private constructor(
    private readonly name: string,
    private readonly descriptor: number,
    private readonly ownsDescriptor: boolean,
    private readonly signal: AbortSignal | undefined,
    private draft?: Draft,
  ) {}

  static async open(path: string, { signal }: OutputOptions = {}): Promise<OutputFile> {
    signal?.throwIfAborted();
    const target = destinationOf(path);
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (typeof target === "number") {
      if (existing === undefined) throw new Error(`cannot write ${path}: descriptor ${target} is not open`);
      // Opened anew, a file would lose its place and whether it appends.
      if (existing.isFile() || existing.isSocket()) return new OutputFile(path, target, false, signal);
    } else if (existing === undefined || existing.isFile()) {
      const draftPath = temporaryPath(dirname(target));
      try {
        const descriptor = fs.openSync(draftPath, "wx", existing?.mode);
        if (existing !== undefined) copyAccess(descriptor, existing);
        const draft = { path: draftPath, target, writeBack: new WriteBack(descriptor, (error) => naming(path, error)) };
        return new OutputFile(path, descriptor, true, signal, draft);
      } catch (error) {
        removeTemporary(draftPath);
        throw naming(path, error as Error);
      }
    }
    const open = (): Promise<number> => promisify(fs.open)(path, fs.constants.O_WRONLY | WITHOUT_BLOCKING);
    // ENXIO says that a FIFO has no reader yet.
    return new OutputFile(path, await whenReady(open, existing.isFIFO() ? "ENXIO" : "EAGAIN", signal), true, signal);
  }

  /** Whether `restart` works after a write. */
  get canRestart(): boolean {
    return this.draft !== undefined;
  }

  async write(data: Uint8Array | string): Promise<void> {
    const bytes = typeof data === "string" ? encodeUtf8(data) : data;
    this.checkIsOpen();
    await (isGzipName(this.name) ? (await this.gzipWriter()).write(bytes) : this.store(bytes));
  }

  private async gzipWriter(): Promise<GzipWriter> {
    this.gzip ??= await GzipWriter.create((bytes) => this.store(bytes));
    return this.gzip;
  }

  private async store(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length; ) {
      this.checkIsOpen();
      const length = Math.min(bytes.length - at, 1 << 30);
      // A file takes bytes into the system's cache faster than another thread could be asked to.
      const attempt = async (): Promise<{ bytesWritten: number }> =>
        this.canRestart
          ? { bytesWritten: fs.writeSync(this.descriptor, bytes, at, length, this.position) }
          : writeAt(this.descriptor, bytes, at, length, null);
      const { bytesWritten } = await whenReady(attempt, "EAGAIN", this.signal).catch((error) => {
        throw error?.syscall === "write" ? naming(this.name, error) : error;
      });
      at += bytesWritten;
      this.position += bytesWritten;
    }
    this.draft?.writeBack.add(bytes.length);
  }

  /** Forgets all that was written. */
  async restart(): Promise<void> {
    this.checkIsOpen();
    this.gzip = undefined;
    if (this.position === 0) return;
    if (!this.canRestart) throw new Error("a pipe or a device cannot be written again from its start");
    await promisify(fs.ftruncate)(this.descriptor, 0);
    this.position = 0;
  }

  /** Gives the outputs their names, all in one turn of the event loop, so that no interrupt comes between two. */
  static async finish(files: readonly OutputFile[]): Promise<void> {
    for (const file of files) {
      file.checkIsOpen();
      if (isGzipName(file.name)) await (await file.gzipWriter()).end();
      file.signal?.throwIfAborted();
      await file.draft?.writeBack.finish();
      await file.close();
    }
    // A small job may have run without a pause, and an interrupt or an abort may be waiting for one.
    await nextTurnOfEventLoop();
    for (const { signal } of files) signal?.throwIfAborted();
    for (const { draft } of files) if (draft !== undefined) fs.renameSync(draft.path, draft.target);
    for (const file of files) await file.discard();
  }

  /** Removes an unfinished output, and leaves an older file of its name as it was. After `finish` it does nothing. */
  async discard(): Promise<void> {
    await this.close().catch(() => {});
    if (this.draft !== undefined) removeTemporary(this.draft.path);
    this.draft = undefined;
  }

  private checkIsOpen(): void {
    if (!this.isOpen) throw new Error("the output is already closed");
  }

  private async close(): Promise<void> {
    const mustClose = this.isOpen && this.ownsDescriptor;
    this.isOpen = false;
    await this.draft?.writeBack.idle();
    if (mustClose) await promisify(fs.close)(this.descriptor);
  }
}
