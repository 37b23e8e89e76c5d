export { type AggregateOptions, aggregateFile } from "./aggregate-file.js";
export { type ConvertOptions, convertFile } from "./convert-file.js";
export { hash } from "./hash.js";
export type { FileOptions } from "./options.js";
export { planSplits, type Split } from "./plan-splits.js";
export { readTable, readTableStream } from "./read-table.js";
