// Opens the files of a call, all at its start: a wrong path fails before any work, and a later rename changes nothing.

import { closeSync, constants, fstatSync, openSync, readSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Pipe, pipeOf } from "./pipe.js";
import { openForReading, RegularFile } from "./regular-file.js";
import { WITHOUT_BLOCKING } from "./waiting.js";

export type Paths = string | URL | readonly (string | URL)[];

/** The command gives standard input as a `Pipe`. */
export type Inputs = Paths | readonly (string | Pipe)[] | HeldInputs;

export type TableInput = RegularFile | Pipe;

/** Further files are closed until their turn, so that any number can be read. If one is replaced, the call rejects. */
const MOST_KEPT_OPEN = 16;

/** Whether a file ends where its size says. Those under /proc state 0, and those under /sys 4096, whatever they hold. */
function hasTrueSize(descriptor: number, size: number): boolean {
  const last = Math.max(size - 1, 0);
  try {
    // A log that has grown meanwhile is read up to the size that it had.
    return last + readSync(descriptor, new Uint8Array(2), 0, 2, last) === size || fstatSync(descriptor).size > size;
  } catch {
    return false;
  }
}

function nameOf(path: string | URL): string {
  if (typeof path !== "string" && !(path instanceof URL)) throw new TypeError("path must be a string or a file URL");
  return path instanceof URL ? fileURLToPath(path) : path;
}

/** Opens a regular file without a wait. Gives nothing for any other, or on a failure, which `openInput` then reports. */
function openAtOnce(name: string, signal: AbortSignal | undefined): TableInput | undefined {
  let descriptor: number;
  try {
    if (!statSync(name).isFile()) return undefined;
    descriptor = openSync(name, constants.O_RDONLY | WITHOUT_BLOCKING);
  } catch {
    return undefined;
  }
  return inputOf(name, descriptor, signal);
}

export async function openInput(path: string | URL, signal?: AbortSignal): Promise<TableInput> {
  const name = nameOf(path);
  return inputOf(name, await openForReading(name, signal), signal);
}

function inputOf(name: string, descriptor: number, signal: AbortSignal | undefined): TableInput {
  try {
    const stats = fstatSync(descriptor);
    if (stats.isDirectory()) throw Object.assign(new Error(`${name} is a directory, not a file`), { code: "EISDIR" });
    if (stats.isFile() && hasTrueSize(descriptor, stats.size)) return new RegularFile(name, descriptor, stats, signal);
    return pipeOf(name, descriptor, stats.isFIFO(), signal);
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}

/** The inputs of a call. The regular files are opened at once, so that a log cannot be rotated between two of them. */
export class HeldInputs {
  /** As the caller gave them. */
  readonly paths: readonly (string | URL | Pipe)[];
  /** By path. It has holes until `openAll`. */
  private readonly inputs: TableInput[] = [];

  constructor(
    paths: Exclude<Inputs, HeldInputs>,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.paths = Array.isArray(paths) ? [...paths] : [paths];
    if (this.paths.length === 0) throw new RangeError("the list of paths is empty");
    signal?.throwIfAborted();
    try {
      for (const [at, path] of this.paths.entries()) {
        const input = path instanceof Pipe ? path : openAtOnce(nameOf(path), signal);
        if (input !== undefined) this.inputs[at] = input;
        if (at >= MOST_KEPT_OPEN && input instanceof RegularFile) void input.close();
      }
    } catch (error) {
      // A file that has not been read is closed without a wait.
      for (const input of this.inputs.flat()) void input.close();
      throw error;
    }
  }

  /** In the order of the paths. */
  async openAll(): Promise<readonly TableInput[]> {
    const { inputs, paths, signal } = this;
    for (const [at, path] of paths.entries()) inputs[at] ??= await openInput(path as string | URL, signal);
    return [...inputs];
  }

  /** It may be called again. */
  async close(): Promise<void> {
    for (const input of this.inputs.splice(0).flat()) await input.close();
  }
}

/** Opens an input again if it was closed until its turn. Returns what puts it back as it was. */
export async function reopen(input: TableInput): Promise<() => Promise<void>> {
  if (input instanceof Pipe || input.isOpen) return async () => {};
  await input.openAgain();
  return () => input.close();
}
