import { AS_LIST } from "../decode/field.js";
import { TokenScanner } from "../decode/token-scanner.js";
import { planColumn } from "./columns.js";
import type { FormatDescriptor } from "./descriptor.js";

/** A list of tokens as a table of one column, which is how the command reads it. */
export const TOKENS: FormatDescriptor = {
  planColumns: (options) => ({
    columns: [{ ...planColumn(options, AS_LIST.name, 0, 0, { type: options.tokens ?? "auto" }), ...AS_LIST }],
  }),
  scanner: ({ dialect }) => new TokenScanner(dialect),
};
