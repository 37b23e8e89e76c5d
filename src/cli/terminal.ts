import { once } from "node:events";
import type { Note } from "../base/advice.js";
import { messageOfNote } from "../base/advice.js";
import { counted, printable } from "../base/errors.js";
import type { Progress } from "../node/options.js";
import { withFlags } from "./flag-wording.js";

export async function write(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(data)) await once(process.stdout, "drain");
}

export async function printLines(lines: readonly string[]): Promise<void> {
  clearProgress();
  if (lines.length > 0) await write(`${lines.map(printable).join("\n")}\n`);
}

export function warn(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

export const printNote = (note: Note): void => warn(`note: ${withFlags(messageOfNote(note))}`);

/** In milliseconds. `performance` would have Node load a dozen modules. */
const now = (): number => process.uptime() * 1000;

const BAR_WIDTH = 24;
const REDRAW_MS = 100;
/** When the bar may next be drawn. It starts in the future, so that a quick job shows no bar at all. */
let nextDraw = now() + 2 * REDRAW_MS;
let isShown = false;

export function showProgress({ bytesRead, totalBytes, rows }: Progress): void {
  if (now() < nextDraw) return;
  nextDraw = now() + REDRAW_MS;
  if (!process.stderr.isTTY) return;
  const share = bytesRead / totalBytes;
  const bar = (): string => `${"█".repeat(share * BAR_WIDTH).padEnd(BAR_WIDTH, "░")} ${Math.floor(share * 100)}%  `;
  const text = `${totalBytes > 0 ? bar() : ""}${(bytesRead / 1e6).toFixed(0)} MB, ${counted(rows, "row")}`;
  // A line that wraps could not be drawn over.
  process.stderr.write(`\r${text.slice(1 - (process.stderr.columns || Infinity))}\x1b[K`);
  isShown = true;
}

export function clearProgress(): void {
  if (isShown) process.stderr.write("\r\x1b[K");
  isShown = false;
}
