// Results as plain JSON, without what is free to change: notes, messages, and where batches are cut.
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { DataType, tableFromIPC } from "apache-arrow";
import { readParquet } from "parquet-wasm/node";
import { bit, collect } from "../support/helpers.js";
import { readingOf } from "./rows.js";

const LONGEST_KEPT = 700;

function exactly(_key, value) {
  if (typeof value === "bigint") return `${value}n`;
  if (Object.is(value, -0)) return "number -0";
  return typeof value === "number" && !Number.isFinite(value) ? `number ${value}` : value;
}

/** JSON that tells bigints, -0, NaN and the infinities apart. */
export const toJson = (value) => JSON.stringify(value, exactly);

export const digest = (value) => createHash("sha256").update(toJson(value)).digest("base64url").slice(0, 12);

/** A short list or text as it is, and a long one as its length and digest. */
export const compact = (value) =>
  value.length > LONGEST_KEPT || toJson(value).length > LONGEST_KEPT
    ? `length ${value.length}, digest ${digest(value)}`
    : value;

const placeOf = ({ index, code, line, offset, column, exact, text, file }, start = 0) =>
  [start + index, code, line, offset, column, exact, text, file && basename(file)].filter((part) => part !== undefined);

const rowsSetIn = (bitmap, length) => Array.from({ length }, (_, row) => row).filter((row) => bit(bitmap, row));

function slotsOf({ type, values, length }) {
  if (type !== "string") return `${values.constructor.name} ${digest(values.join())}`;
  const { bytes, offsets } = values;
  const text = Buffer.from(bytes.subarray(0, offsets[length])).toString("latin1");
  return `${offsets.constructor.name} ${digest([offsets.join(), text])}`;
}

function contentOf(column) {
  const { type, scale, unit, dictionary, length, errors, validity, errorCount, missingCount } = column;
  return {
    type,
    scale,
    unit,
    cells: compact(column.toArray()),
    dictionary: dictionary && compact(dictionary),
    failed: compact(rowsSetIn(errors, length)),
    counts: [errorCount, missingCount],
    validity: digest(rowsSetIn(validity, length)),
    slots: slotsOf(column),
  };
}

const problemsOf = ({ problems }) => compact(problems.map((problem) => placeOf(problem)));

export const columnOutcome = (column) => ({
  ...contentOf(column),
  problems: problemsOf(column),
  reading: readingOf(column.length, rowsSetIn(column.errors, column.length)),
});

export const tableOutcome = (table) => ({
  names: compact(table.names),
  reading: readingOf(table.rowCount, rowsSetIn(table.errors, table.rowCount)),
  errorCount: table.errorCount,
  columns: table.columns.map(contentOf),
  problems: problemsOf(table),
});

/** Batches of tables or of tokens, or the parts of a file, as if they were one table. */
export async function joinedOutcome(source) {
  const columns = new Map();
  const problems = [];
  let failedRows = [];
  let rows = 0;
  for (const batch of await collect(source)) {
    for (const [position, column] of (batch.columns ?? [batch]).entries()) {
      const name = batch.names?.[position] ?? "value";
      const joined = columns.get(name) ?? { cells: Array(rows).fill(null), failed: [] };
      columns.set(name, {
        type: column.type,
        scale: column.scale,
        cells: joined.cells.concat(column.toArray()),
        failed: joined.failed.concat(rowsSetIn(column.errors, column.length).map((row) => rows + row)),
      });
    }
    for (const problem of batch.problems) problems.push(placeOf(problem, rows));
    const length = batch.rowCount ?? batch.length;
    failedRows = failedRows.concat(rowsSetIn(batch.errors, length).map((row) => rows + row));
    rows += length;
  }
  const described = [...columns].map(([name, { cells, failed, ...kind }]) => ({
    name,
    ...kind,
    cells: compact(cells),
    failed: compact(failed),
  }));
  return { reading: readingOf(rows, failedRows), columns: described, problems: compact(problems) };
}

/** The schema and values of an Arrow table. Timestamps come from the buffers, as `get` would round them. */
export function arrowOutcome(table) {
  return table.schema.fields.map((field, position) => {
    const vector = table.getChildAt(position);
    const values = DataType.isTimestamp(field.type)
      ? vector.data.flatMap((data) => [...data.values.subarray(0, data.length)])
      : [...vector];
    const cells = values.map((value, row) => (vector.isValid(row) ? String(value) : null));
    return { field: String(field), nullable: field.nullable, cells: compact(cells) };
  });
}

export const arrowFileOutcome = (bytes) => ({
  magic: Buffer.from(bytes.subarray(0, 6)).toString(),
  columns: arrowOutcome(tableFromIPC(bytes)),
});

/**
 * A Parquet file may carry an Arrow schema, which Arrow's readers follow and others ignore. It is read in both ways:
 * the second time, with the key of that schema spoilt.
 */
export function parquetFileOutcome(bytes) {
  const read = (file) => arrowOutcome(tableFromIPC(readParquet(file).intoIPCStream()));
  const bare = Buffer.from(bytes.toString("latin1").replace("ARROW:schema", "other:schema"), "latin1");
  return { byArrowSchema: read(bytes), byParquetTypes: read(bare) };
}

/** The fields of each record of RFC 4180 text. Only an empty field without quotes is null. */
export function csvRecords(text) {
  const records = [[]];
  for (const [, quoted, bare, end] of String(text).matchAll(/(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r?\n)/gy)) {
    records.at(-1).push(quoted?.replaceAll('""', '"') ?? (bare || null));
    if (end !== ",") records.push([]);
  }
  return records.slice(0, -1);
}

export const thrownOutcome = (error) => ({
  throws: error.name,
  at: error.name === "ParseError" ? placeOf(error) : error.code,
});
