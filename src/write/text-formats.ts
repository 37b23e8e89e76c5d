// The outputs that are text: JSON Lines, and CSV as RFC 4180 has it.
import { STYLE_GUARDS_FORMULAS, STYLE_JSON } from "../base/writers-abi.js";
import type { TableBatch } from "../read/table-reader.js";
import type { OutputFormat, OutputSettings, Writer } from "./format.js";
import { headerOf } from "./text-names.js";
import { type TextPart, TextSink } from "./text-sink.js";

class TextWriter implements Writer<TextPart> {
  private lacksHeader: boolean;
  private guardedRows = 0;

  constructor(
    private readonly style: number,
    private readonly write: (bytes: Uint8Array) => Promise<void>,
  ) {
    this.lacksHeader = (style & STYLE_JSON) === 0;
  }

  async add({ part }: TableBatch<TextPart>): Promise<void> {
    if (this.lacksHeader) {
      this.lacksHeader = false;
      const header = headerOf(part.names, this.style);
      this.guardedRows += header.guardedRows;
      await this.write(header.bytes);
    }
    this.guardedRows += part.guardedRows;
    for (const chunk of part.chunks) await this.write(chunk);
  }

  async finish(): Promise<string[]> {
    const { guardedRows } = this;
    if (guardedRows === 0) return [];
    const rows = guardedRows === 1 ? "1 row" : `${guardedRows} rows`;
    return [
      `in ${rows}, text that a spreadsheet would run as a formula got a leading '; set rawText to keep it as it is`,
    ];
  }
}

function textFormat(extensions: string[], styleOf: (settings: OutputSettings) => number): OutputFormat<TextPart> {
  return {
    extensions,
    isBinary: false,
    createSink: (settings) => new TextSink(styleOf(settings), settings.dropsFailedRows),
    createWriter: async (settings, write) => new TextWriter(styleOf(settings), write),
  };
}

export const JSON_LINES = textFormat(["jsonl", "ndjson"], () => STYLE_JSON);
export const CSV_OUTPUT = textFormat(["csv"], ({ rawText }) => (rawText ? 0 : STYLE_GUARDS_FORMULAS));
