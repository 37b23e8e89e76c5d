import { worded } from "../../src/base/advice.ts";
import { Arena } from "../../src/decode/arena.ts";
import { readBatches } from "../../src/decode/stream.ts";
import { TableReader } from "../../src/read/table-reader.ts";
import { bytes, cutEvery } from "../support/helpers.js";

export const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
export const tableOf = (rows) => `${rows.map((row) => row.map(quoted).join(",")).join("\n")}\n`;
export const STATED = { delimiter: ",", quote: '"', escape: null, header: true };

export async function convert(format, input, options = {}, { chunkBytes = 1 << 24, ...stated } = {}) {
  const settings = { dropsFailedRows: false, rawText: false, ...stated };
  const written = [];
  const writer = format.createWriter(settings);
  const sink = format.createSink(settings);

  const reader = new TableReader(options, { sink });
  const memory = new ArrayBuffer(1 << 18);
  const parts = [];
  for await (const batch of readBatches(cutEvery(bytes(input), chunkBytes), reader, reader.transcoder)) {
    for (const chunk of writer.add(batch.product)) written.push(chunk.slice());
    parts.push(batch.product);
    sink.arena = new Arena(memory);
  }
  return { text: Buffer.concat(written).toString(), notes: writer.notes.map((note) => worded(note)), parts };
}
