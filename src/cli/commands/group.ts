import { counted, quote } from "../../base/errors.js";
import { decodeUtf8 } from "../../base/utf8.js";
import type { Table } from "../../column/table.js";
import type { AggregatedInputs } from "../../node/aggregate-file.js";
import { aggregateInputs } from "../../node/aggregate-file.js";
import type { AggregateSpec, GroupKey, Statistic } from "../../stats/spec.js";
import { tableAsText } from "../../write/text-formats.js";
import type { Invocation } from "../arguments.js";
import { finish, inputOf, noteFullDefault } from "../input.js";
import { tableLines } from "../layout.js";
import { shownCells } from "../rows.js";
import { printLines, printNote, write } from "../terminal.js";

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

async function printTable({ table, groupCount, tally }: AggregatedInputs<unknown>, keyCount: number): Promise<void> {
  const groups = Array.from({ length: table.rowCount }, (_, group) => group);
  const columns = table.columns.map((column, at) => {
    const isEstimate = at > keyCount && /_(?:mean|median|p[\d.]+)$/.test(table.names[at]);
    const { cells, alignsRight } = shownCells(column, groups, isEstimate ? SHOWN_DIGITS : undefined);
    return { cells: [table.names[at], ...cells], alignsRight };
  });
  const shown = groups.length < groupCount ? `; showing the top ${groups.length}` : "";
  const total = `${counted(tally.rowCount, "row")} in ${counted(groupCount, "group")}${shown}`;
  await printLines([...tableLines(columns, keyCount), "", total]);
}

/** A terminal gets the lines with their control characters escaped. */
async function printAs(to: "csv" | "jsonl", table: Table, rawText: boolean): Promise<void> {
  const { chunks, notes } = tableAsText(table, { to, rawText, dropsFailedRows: false });
  for (const text of notes) printNote({ text });
  for (const chunk of chunks) {
    if (to === "csv" && !process.stdout.isTTY) await write(chunk);
    else
      await printLines(
        decodeUtf8(chunk, 0, chunk.length)
          .split(to === "csv" ? "\r\n" : "\n")
          .slice(0, -1),
      );
  }
}

export async function group(invocation: Invocation): Promise<void> {
  const { by, stats, top, to, maxGroups, rawText } = invocation;
  if (by === undefined && stats === undefined) throw new RangeError("group needs --by, --stats or both");
  if (to !== undefined && to !== "csv" && to !== "jsonl")
    throw new RangeError(`group takes --to csv or --to jsonl, not ${quote(to)}`);
  const keys = keysOf(by ?? "");
  const spec = { by: keys, stats: statsOf(stats ?? "") };
  const input = inputOf({ ...invocation, options: { infer: "full", ...invocation.options } });
  const result = await aggregateInputs(input.inputs, spec, { ...input.options, maxGroups, top, keysNeverFail: true });
  const { table, notes, tally, failedCells } = result;
  for (const note of notes) printNote(note);
  noteFullDefault(invocation, tally);
  await (to === undefined ? printTable(result, keys.length) : printAs(to, table, rawText));

  const keyNames = keys.map((key) => (typeof key === "string" ? key : key.column));
  await finish(input, tally, failedCells, [...keyNames, ...Object.keys(spec.stats ?? {})]);
}
