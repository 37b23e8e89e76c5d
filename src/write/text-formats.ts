// The outputs that are text: JSON Lines, and CSV as RFC 4180 has it.

import type { Message } from "../base/advice.js";
import { advice, say } from "../base/advice.js";
import { counted } from "../base/errors.js";
import { STYLE_GUARDS_FORMULAS, STYLE_JSON } from "../base/writers-abi.js";
import type { Table } from "../column/table.js";
import { replay, replayedAsItIs, storedOf } from "../decode/replay.js";
import type { OutputFormat, OutputSettings, Writer } from "./format.js";
import { headerOf } from "./text-names.js";
import { type TextProduct, TextSink } from "./text-sink.js";

class TextWriter implements Writer<TextProduct> {
  private lacksHeader: boolean;
  private guardedRows = 0;

  constructor(private readonly style: number) {
    this.lacksHeader = (style & STYLE_JSON) === 0;
  }

  add({ names, chunks, guardedRows }: TextProduct): readonly Uint8Array[] {
    this.guardedRows += guardedRows;
    if (!this.lacksHeader) return chunks;
    this.lacksHeader = false;
    const header = headerOf(names, this.style);
    this.guardedRows += header.guardedRows;
    return [header.bytes, ...chunks];
  }

  finish(): Uint8Array[] {
    return [];
  }

  get notes(): Message[] {
    if (this.guardedRows === 0) return [];
    const change = `In ${counted(this.guardedRows, "row")}, text that a spreadsheet would run as a formula got a leading '`;
    return [say`${change}; set ${advice({ rawText: true })} to keep it as it is.`];
  }
}

function textFormat(extensions: string[], styleOf: (settings: OutputSettings) => number): OutputFormat<TextProduct> {
  return {
    extensions,
    isBinary: false,
    createSink: (settings) => new TextSink(styleOf(settings), settings.dropsFailedRows),
    createWriter: (settings) => new TextWriter(styleOf(settings)),
  };
}

export const JSON_LINES = textFormat(["jsonl", "ndjson"], () => STYLE_JSON);
export const CSV_OUTPUT = textFormat(["csv"], ({ rawText }) => (rawText ? 0 : STYLE_GUARDS_FORMULAS));

/** A finished table, written as a file of it would be. */
export function tableAsText(
  { names, columns, rowCount }: Pick<Table, "names" | "columns" | "rowCount">,
  settings: OutputSettings & { readonly to: "csv" | "jsonl" },
): { chunks: readonly Uint8Array[]; notes: readonly Message[] } {
  const format = settings.to === "csv" ? CSV_OUTPUT : JSON_LINES;
  const [sink, writer] = [format.createSink(settings), format.createWriter(settings)];
  const replayed = columns.map((column, at) => replayedAsItIs(storedOf(column), { name: names[at] }));
  replay(replayed, rowCount, sink);
  const chunks = [...writer.add(sink.endBatch(replayed.map(({ field }) => field))), ...writer.finish()];
  return { chunks, notes: writer.notes };
}
