// What a format has to provide, and the simplest one: a list of tokens.

import type { Message } from "../base/advice.js";
import type { Field } from "../decode/field.js";
import { AS_LIST } from "../decode/field.js";
import type { Input, Scanner } from "../decode/scanner.js";
import { TokenScanner } from "../decode/token-scanner.js";
import { planColumn } from "./columns.js";
import type { TableSettings } from "./options.js";
import type { Plan } from "./plan.js";

/** How to tell a log format from its first lines. */
export interface Recogniser {
  /** Text that each line has. It is looked for first, as that is quick. */
  readonly mark: string;
  /** What a line of it starts like. */
  readonly line: RegExp;
  /** The share of lines that must look so, as a log may have a banner or stack traces. */
  readonly share: number;
  /** What the first line must match as well, to decide the format by itself. */
  readonly firstLine?: RegExp;
}

/** All that is particular to one format. */
export interface FormatDescriptor {
  /** Absent for a format that is not detected by its lines. */
  readonly recogniser?: Recogniser;
  /** For a format that needs the option `pattern`: what messages call it, such as "the log_format string". */
  readonly pattern?: string;
  /**
   * Whether the reading of a line can depend on the line before, so that the reader of a part of a file has to see the
   * line before the part.
   */
  readonly looksBack?: true;
  /** Whether any line may lack any column, so that a misspelt name is no error. */
  readonly isKeyed?: true;
  /** For a log that begins by naming its fields: those names, or nothing while they may yet come. */
  header?(input: Input): string[] | undefined;
  /** `names` are those of the header, in a format that has one. `mayLack` is as for `selectColumns`. */
  planColumns(options: TableSettings, names: readonly string[], mayLack: boolean): Pick<Plan, "columns" | "keys">;
  /** A scanner that discovers columns appends them to `fields`. */
  scanner(plan: Plan, fields: Field[]): Scanner;
  /** What the user should know, given the kernel's SAW_ flags. */
  notes?(saw: number, plan: Plan): Message[];
}

/** A list of tokens as a table of one column, which is how the command reads it. */
export const TOKENS: FormatDescriptor = {
  planColumns: (options) => ({
    columns: [{ ...planColumn(options, AS_LIST.name, 0, 0, { type: options.tokens ?? "auto" }), ...AS_LIST }],
  }),
  scanner: ({ dialect }) => new TokenScanner(dialect),
};
