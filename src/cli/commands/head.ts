import { parseTable } from "../../api/parse-table.js";
import type { Table } from "../../column/table.js";
import type { Pipe } from "../../node/pipe.js";
import { tableOf } from "../../read/results.js";
import type { Invocation } from "../arguments.js";
import { batchesOf, finish, inputOf, noteFullDefault } from "../input.js";
import type { Outcome } from "../key-notes.js";
import { type ShownColumn, tableLines } from "../layout.js";
import { PausingInput } from "../pausing-input.js";
import { shownCells } from "../rows.js";
import { printLines } from "../terminal.js";

const DEFAULT_ROWS = 10;
const LINE_FEED = 0x0a;

/** Under its name and the type of the last batch. A log's earlier batches may lack the key. */
function shownColumn(name: string, tables: readonly Table[], rows: number): ShownColumn {
  const parts = tables.map((table) => {
    const all = Array.from({ length: table.rowCount }, (_, row) => row);
    return table.names.includes(name)
      ? shownCells(table.column(name), all)
      : { cells: all.map(() => ""), alignsRight: false };
  });
  const { type } = tables[tables.length - 1].column(name);
  const cells = parts.flatMap((product) => product.cells).slice(0, rows);
  return { cells: [name, type, ...cells], alignsRight: parts[parts.length - 1].alignsRight };
}

/** Whether `text` holds that many rows, the last of them complete. */
function hasRows(
  text: Uint8Array,
  rows: number,
  { threads: _, fileColumn: __, ...options }: Invocation["options"],
): boolean {
  try {
    const { rowCount, problems } = parseTable(text, { ...options, maxRows: rows + 1 });
    const endsWell = text.at(-1) === LINE_FEED && problems.every(({ index }) => index < rows - 1);
    return rowCount > rows || (rowCount === rows && endsWell);
  } catch {
    // The real read reports it, if more text does not mend it.
    return false;
  }
}

export async function head(invocation: Invocation): Promise<void> {
  const { options, tokens, lines = options.maxRows ?? DEFAULT_ROWS } = invocation;
  // Under -n 0 the types still need some rows to come from.
  const wanted = Math.min(lines || DEFAULT_ROWS, options.maxRows ?? Infinity);
  const limit = tokens === undefined ? { maxRows: wanted } : {};
  const piped = (): Pipe => new PausingInput((text) => tokens === undefined && hasRows(text, wanted, options));
  const settings = { infer: "full" as const, threads: 1, ...options, ...limit };
  const input = inputOf({ ...invocation, options: settings }, piped);
  const tables: Table[] = [];
  let failedCells = 0;
  let last!: Outcome;
  for await (const batch of batchesOf(input, { kind: "collect" })) {
    last = batch;
    failedCells += batch.failedCells;
    tables.push(tableOf(batch.product, batch));
    if (batch.start + batch.rowCount >= wanted) break;
  }
  noteFullDefault(invocation, last);
  const columns = tables[tables.length - 1].names.map((name) => shownColumn(name, tables, lines));
  await printLines(tableLines(columns, 0));
  await finish(input, last, failedCells);
}
