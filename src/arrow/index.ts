import * as arrow from "apache-arrow";
import type { Table } from "../column/table.js";
import { arrowTable } from "./vectors.js";

/** Wraps a table's buffers as an Arrow table, without copying where the layouts agree. Failed cells are null. */
export function toArrow(table: Table): arrow.Table {
  return arrowTable(arrow, table);
}

export { toIPC } from "../write/arrow/writer.js";
