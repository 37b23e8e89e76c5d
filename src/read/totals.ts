// A last row that adds up the others is read as data, and gets a note:
//   pears,2
//   plums,1
//   Total,3

import { advice, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import { decodeUtf8 } from "../base/utf8.js";
import type { Batch } from "../decode/decoder.js";
import type { Position } from "../decode/scanner.js";
import { FieldSplitter, isNoRecord } from "../formats/last-lines.js";
import type { Dialect } from "../formats/options.js";
import type { Plan } from "../formats/plan.js";
import { lineStart } from "../input/lines.js";
import { kindOf } from "../values/cell-kind.js";

/** How much of the end of the rows is looked at. */
export const TAIL_BYTES = 16 * 1024;

const WORDS =
  "(?:grand |overall )?totals?|sum|sum total|total g[eé]n[eé]ral|total geral|totale(?: generale| complessivo)?|" +
  "totales|totaux|totais|(?:eind)?totaal|totalt|i alt|summe|summa|suma|somme|soma|gesamt(?:summe|ergebnis)?|" +
  "insgesamt|yhteensä|razem|ogółem|celkem|összesen|toplam|итого|всего|σύνολο|合計|合计|総計|总计|總計|합계|총계";
const LABEL = new RegExp(`^(?:${WORDS}) ?[:：]?$`, "i");
/** Spares most tables the splitting. Each label has one of these, or is not ASCII. */
const MAY_HAVE_LABEL = /tota|s[uo]m|gesamt|i alt|razem|celkem|toplam|[^\t-~]/i;
const NO_VALUE = /^(?:[-–—.x]*|n\/?a|nan|null)$/i;

/** The records at the end of `tail`, the last first. `lines` counts from the start of one to the end of the input. */
function* recordsFromEnd(tail: Uint8Array, dialect: Dialect): Generator<[start: number, end: number, lines: number]> {
  for (let end = tail.length, lines = 1; end > 0; lines++) {
    const start = lineStart(tail, end);
    if (!isNoRecord(tail, start, end, dialect)) yield [start, end, lines];
    end = start;
  }
}

/** Adds the remark to the batch that ends the input. `text` has the last rows, or all of them. */
export function remarkOnTotals(batch: Batch<unknown>, text: Uint8Array, plan: Plan, after: Position): void {
  const { dialect } = plan;
  if (!looksForTotals(plan) || after.row >= plan.maxRows) return;
  const tail = text.length > TAIL_BYTES ? text.subarray(-TAIL_BYTES) : text;
  const records = recordsFromEnd(tail, dialect);
  const [start = 0, end = 0, lines = 0] = records.next().value ?? [];
  if (start === 0 || !MAY_HAVE_LABEL.test(decodeUtf8(tail, start, end))) return;

  const splitter = new FieldSplitter(dialect);
  const cellsOf = (from: number, to: number): string[] =>
    splitter.split(tail, from, to).cells.map((cell) => cell.trim());
  const cells = cellsOf(start, end);
  const column = cells.findIndex((cell) => cell !== "");
  const label = cells[column] ?? "";
  const values = cells.slice(column + 1).filter((cell) => !NO_VALUE.test(cell));
  if (!LABEL.test(label) || values.filter((cell) => kindOf(cell) === "number").length * 2 <= values.length) return;
  // Beside "Men" and "Women" in every year, "Total" is a value like any other.
  for (const [from, to] of records) if (cellsOf(from, to)[column] === label) return;
  const says = say`looks like totals (${quote(label)}) and was read as data; set ${advice({ skipFooter: 1 })} to leave it out.`;
  batch.remarks.push({ kind: "totals", line: after.line - lines, says });
}

export const looksForTotals = ({ format, dialect }: Plan): boolean =>
  format === "csv" && dialect.skipFooter === undefined;

/** The last rows of a stream, which are gone by the time that its end is known. */
export class Tail {
  private buffer: Uint8Array | undefined;
  private length = 0;

  /** Returns at least the last TAIL_BYTES of all that it was given. */
  add(bytes: Uint8Array, isLast: boolean): Uint8Array {
    if (isLast && this.length === 0) return bytes;
    this.buffer ??= new Uint8Array(3 * TAIL_BYTES);
    const added = bytes.subarray(-TAIL_BYTES);
    if (this.length + added.length > this.buffer.length) {
      this.buffer.copyWithin(0, this.length - TAIL_BYTES, this.length);
      this.length = TAIL_BYTES;
    }
    this.buffer.set(added, this.length);
    this.length += added.length;
    return this.buffer.subarray(0, this.length);
  }
}
