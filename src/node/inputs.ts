// Opens the files of a call, all at its start: a wrong path fails before any work, and a later rename changes nothing.

import { closeSync, fstatSync, readSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Pipe, pipeOf } from "./pipe.js";
import { openForReading, RegularFile } from "./regular-file.js";

export type Paths = string | URL | readonly (string | URL)[];

/** The command gives standard input as a `Pipe`. */
export type Inputs = Paths | readonly (string | Pipe)[];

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

export async function openInput(path: string | URL, signal?: AbortSignal): Promise<TableInput> {
  if (typeof path !== "string" && !(path instanceof URL)) throw new TypeError("path must be a string or a file URL");
  const name = path instanceof URL ? fileURLToPath(path) : path;
  const descriptor = await openForReading(name, signal);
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

/** Adds each to `inputs`, which the caller closes, also after an error.  */
export async function openInputs(paths: Inputs, inputs: TableInput[], signal: AbortSignal | undefined): Promise<void> {
  const list: readonly (string | URL | Pipe)[] = Array.isArray(paths) ? paths : [paths];
  if (list.length === 0) throw new RangeError("the list of paths is empty");
  for (const path of list) {
    const input = path instanceof Pipe ? path : await openInput(path, signal);
    if (inputs.push(input) > MOST_KEPT_OPEN && input instanceof RegularFile) await input.close();
  }
}

/** Opens an input again if it was closed until its turn. Returns what puts it back as it was. */
export async function reopen(input: TableInput): Promise<() => Promise<void>> {
  if (input instanceof Pipe || input.isOpen) return async () => {};
  await input.openAgain();
  return () => input.close();
}
