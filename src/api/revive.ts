// Results on their way between threads. A structured clone keeps their data, and loses their methods.

import { isRecord } from "../base/checks.js";
import { type Column, createColumn, scaleOf } from "../column/column.js";
import { createTable, type Table } from "../column/table.js";
import { TYPES } from "../values/types.js";

type Result = Column | Table;

const isColumn = (value: unknown): value is Column =>
  isRecord(value) && Object.hasOwn(TYPES, String(value.type)) && ArrayBuffer.isView(value.validity);

function columnsOf(result: unknown, caller: string): readonly Column[] {
  const isTable = isRecord(result) && Array.isArray(result.names) && ArrayBuffer.isView(result.errors);
  const columns: unknown = isTable ? result.columns : [result];
  if (Array.isArray(columns) && columns.every(isColumn)) return columns;
  throw new TypeError(`${caller} takes a column or a table, as postMessage or structuredClone passes it on`);
}

function reviveColumn(clone: Column): Column {
  if (clone.validity.length === 0 && clone.length > 0)
    throw new TypeError("the column's buffers were transferred away: revive the copy that arrived");
  const { problems, notes, dictionary } = clone;
  return createColumn({
    ...clone,
    problems: [...problems],
    notes: [...notes],
    scale: scaleOf(clone),
    entries: dictionary,
  });
}

/** Makes a column or a table whole again after `postMessage` or `structuredClone`. It copies no values. */
export function revive<R extends Result>(clone: R): R;
export function revive<R extends Result = Table>(clone: unknown): R;
export function revive(clone: unknown): Result {
  const columns = columnsOf(clone, "revive").map(reviveColumn);
  if (isColumn(clone)) return columns[0];
  const { start, rowCount, names, errors, errorCount, problems, notes, origins } = clone as Table;
  const table = createTable({ start, rowCount: 0, names, columns: [], notes, originsOf: () => origins }, 0);
  return Object.assign(table, { rowCount, columns, errors, errorCount, problems });
}

/** The buffers of a column or a table, for `postMessage` to move instead of copying. The sender then loses them. */
export function transferables(result: Result): ArrayBuffer[] {
  const arrays = columnsOf(result, "transferables").flatMap(({ values, errors, validity }) => [
    ...(Array.isArray(values) ? [] : "offsets" in values ? [values.bytes, values.offsets] : [values]),
    errors,
    validity,
  ]);
  const buffers = new Set([...arrays, result.errors].map(({ buffer }) => buffer));
  // Memory that is shared already, as `into` may be, cannot be moved.
  return [...buffers].filter((buffer): buffer is ArrayBuffer => buffer[Symbol.toStringTag] === "ArrayBuffer");
}
