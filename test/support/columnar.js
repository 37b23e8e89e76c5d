import { readFileSync } from "node:fs";
import { tableFromIPC } from "apache-arrow";
import { readParquet } from "parquet-wasm/node";

/** An Arrow or Parquet file as a table of apache-arrow. */
export function tableIn(path) {
  const bytes = readFileSync(path);
  return tableFromIPC(path.endsWith(".parquet") ? readParquet(bytes).intoIPCStream() : bytes);
}

export const fieldsOf = (table) => table.schema.fields.map(String);
