// Reads a file away from the page, hands the table over without copying it, and then runs the race.
import { parseTable, transferables } from "numlane";
import { describe } from "./describe.js";
import { race } from "./race.js";

/** Gzip is known by its first two bytes, whatever the file is called. */
async function bytesOf(file) {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  if (first !== 0x1f || second !== 0x8b) return file.arrayBuffer();
  try {
    return await new Response(file.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  } catch {
    throw new Error("the browser could not unpack it; it may be damaged, too large, or several gzip files joined");
  }
}

self.onmessage = async ({ data: file }) => {
  try {
    const bytes = await bytesOf(file);
    const table = parseTable(bytes);
    self.postMessage({ table, summaries: describe(table) }, transferables(table));
    self.postMessage({ times: race(bytes) });
  } catch (error) {
    self.postMessage({ failure: error.message });
  }
};
