import * as arrow from "apache-arrow";
import type { Table } from "../column/table.js";
import { arrowFile, arrowTable } from "./tables.js";

/** Wraps a table's buffers as an Arrow table, without copying where the layouts agree. Failed cells are null. */
export function toArrow(table: Table): arrow.Table {
  return arrowTable(arrow, table);
}

/** The bytes of an Arrow file. */
export function toIPC(table: Table): Uint8Array {
  return arrowFile(arrow, table);
}
