export type { AggregateOptions } from "./aggregate-file.js";
export type { ConvertOptions } from "./convert-file.js";
export { hash } from "./hash.js";
export { aggregateFile, convertFile } from "./on-demand.js";
export type { FileOptions } from "./options.js";
export { planSplits, type Split } from "./plan-splits.js";
export { readTable, readTableStream } from "./read-table.js";
