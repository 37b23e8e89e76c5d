// The entry `numlane/tokens`: a part of `numlane` that loads no code for tables, logs or statistics.
export { parse, parseStream } from "./api/parse.js";
export { parseOne, tryParse } from "./api/parse-one.js";
export { ParseError, type Problem } from "./base/errors.js";
export type { Column } from "./column/column.js";
export { init } from "./kernel/lease.js";
export type { TokenOptions } from "./values/options/token-options.js";
export type { ColumnType } from "./values/types.js";
