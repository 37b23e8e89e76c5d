// The ways to aggregate one text, which all have to give the same table.
import { aggregate, parseTable, parseTableStream, revive } from "numlane";
import { aggregateFile } from "numlane/node";
import { saved } from "../support/files.js";
import { cellsOf } from "./oracle.js";

export const ROUTES = [
  ["aggregate", async (text, spec, options) => aggregate(parseTable(text, options), spec)],
  [
    "aggregate of a revived table",
    async (text, spec, options) => aggregate(revive(structuredClone(parseTable(text, options))), spec),
  ],
  ["aggregate of a stream", (text, spec, options) => aggregate(parseTableStream([text], options), spec)],
  ["aggregateFile", (text, spec, options) => aggregateFile(saved("input", text), spec, options)],
];

export const columnsOf = (table) => Object.fromEntries(table.names.map((name) => [name, cellsOf(table.column(name))]));

export const typesOf = (table) => table.columns.map(({ type, scale, unit }) => [type, scale ?? unit].join(" ").trim());

/** A time in nanoseconds. */
export const at = (text) => BigInt(Date.parse(text)) * 1_000_000n;
