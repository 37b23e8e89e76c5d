import type * as Arrow from "apache-arrow";
import { checkTable, type Table } from "../column/table.js";
import { type ArrowModule, arrowData, shapeOf } from "./vectors.js";

export function arrowTable(arrow: ArrowModule, table: Table): Arrow.Table {
  checkTable(table);
  const shapes = table.columns.map((column) => shapeOf(arrow, column));
  const schema = new arrow.Schema(table.names.map((name, index) => new arrow.Field(name, shapes[index].type, true)));
  const children = table.columns.map((column, index) => arrowData(arrow, column, shapes[index]));
  const type = new arrow.Struct(schema.fields);
  const data = arrow.makeData({ type, length: table.rowCount, nullCount: 0, children });
  return new arrow.Table(schema, [new arrow.RecordBatch(schema, data)]);
}

export function arrowFile(arrow: ArrowModule, table: Table): Uint8Array {
  return arrow.tableToIPC(arrowTable(arrow, table), "file");
}
