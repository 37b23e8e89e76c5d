import { counted, quote } from "../../base/errors.js";
import type { Table } from "../../column/table.js";
import { aggregateInputs } from "../../node/aggregate-file.js";
import type { AggregateSpec, GroupKey, Statistic } from "../../stats/spec.js";
import type { Invocation } from "../arguments.js";
import { finish, inputOf, noteFullDefault, printNotes } from "../input.js";
import { tableLines } from "../layout.js";
import { csvLines, jsonLines, shownCells } from "../rows.js";
import { printLines, printNote, write } from "../terminal.js";

const ROWS_AT_ONCE = 1 << 14;
const SHOWN_DIGITS = 7;

/** `path,time/1m` */
function keysOf(by: string): GroupKey[] {
  return (by === "" ? [] : by.split(",")).map((key) => {
    const [, column, every] = /^(.+)\/(\d[\w.]*)$/s.exec(key) ?? [];
    return every === undefined ? key : { column, every };
  });
}

/** `ms=p50+p95,bytes=sum` */
function statsOf(text: string): AggregateSpec["stats"] {
  const stats = new Map<string, Statistic[]>();
  for (const pair of text === "" ? [] : text.split(/(?<==[\w.+]+),/)) {
    const [, column, wanted] = /^(.*)=([\w.+]+)$/s.exec(pair) ?? [];
    if (wanted === undefined) throw new RangeError(`--stats needs pairs such as ms=p50+p95, not ${quote(pair)}`);
    stats.set(column, [...(stats.get(column) ?? []), ...(wanted.split("+") as Statistic[])]);
  }
  return Object.fromEntries(stats);
}

/** All in order of first appearance, or the `top` that have the most rows. */
function chosenGroups(table: Table, top: number | undefined): number[] {
  const groups = Array.from({ length: table.rowCount }, (_, group) => group);
  const sizes = table.column("rows").values as Float64Array;
  return top === undefined ? groups : groups.sort((a, b) => sizes[b] - sizes[a]).slice(0, top);
}

async function printTable(table: Table, groups: readonly number[], keyCount: number, rows: number): Promise<void> {
  const columns = table.columns.map((column, at) => {
    const isEstimate = at > keyCount && /_(?:mean|p[\d.]+)$/.test(table.names[at]);
    const { cells, alignsRight } = shownCells(column, groups, isEstimate ? SHOWN_DIGITS : undefined);
    return { cells: [table.names[at], ...cells], alignsRight };
  });
  const shown = groups.length < table.rowCount ? `; showing the top ${groups.length}` : "";
  const total = `${counted(rows, "row")} in ${counted(table.rowCount, "group")}${shown}`;
  await printLines([...tableLines(columns, keyCount), "", total]);
}

export async function group(invocation: Invocation): Promise<void> {
  const { by, stats, top, to, maxGroups, rawText } = invocation;
  if (by === undefined && stats === undefined) throw new RangeError("group needs --by, --stats or both");
  if (to !== undefined && to !== "csv" && to !== "jsonl")
    throw new RangeError(`group takes --to csv or --to jsonl, not ${quote(to)}`);
  const keys = keysOf(by ?? "");
  const spec = { by: keys, stats: statsOf(stats ?? "") };
  const input = inputOf({ ...invocation, options: { infer: "full", ...invocation.options } });
  const { table, tally } = await aggregateInputs(input.inputs, spec, { ...input.options, maxGroups });
  printNotes(tally);
  for (const text of table.notes.slice(tally.notes.length + tally.columnNotes.flat().length)) printNote({ text });
  noteFullDefault(invocation, tally);

  const groups = chosenGroups(table, top);
  if (to === undefined) await printTable(table, groups, keys.length, tally.rowCount);
  else if (to === "jsonl") {
    for (let first = 0; first < groups.length; first += ROWS_AT_ONCE)
      await printLines(jsonLines(table, groups.slice(first, first + ROWS_AT_ONCE)));
  } else {
    const { lines, guards } = csvLines(table, groups, rawText);
    if (guards)
      printNote({ text: "Text that a spreadsheet would run as a formula got a leading '; set --raw-text to keep it." });
    await (process.stdout.isTTY ? printLines(lines) : write(lines.map((line) => `${line}\r\n`).join("")));
  }

  const keyNames = keys.map((key) => (typeof key === "string" ? key : key.column));
  await finish(input, tally, tally.failedCells, [...keyNames, ...Object.keys(spec.stats ?? {})]);
}
