// The column chunks of Parquet files.
export { planChunk, useWorkspace, writeChunk } from "../write/parquet/chunk";
export { dropNulls, referToEntries, referToRows, renumberCodes, toMilliseconds } from "../write/parquet/slices";
