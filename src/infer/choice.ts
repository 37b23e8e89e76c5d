// What `infer: "full"` has decided about the columns, as plain data.
import type { ColumnOptions } from "../options/token-options.js";
import type { TypeName } from "../types.js";

/** A type, and the options to add to the column's. `auto` stands for numbers. */
export interface Spelling extends ColumnOptions {
  readonly type: TypeName;
}

/** What a note has to say of a column, beside its spelling. */
export type Finding = "order" | "marks" | "mixed" | "phone" | "markers" | "strays";

export interface Choice {
  /** Absent for a column that is left to basic inference. */
  readonly spelling?: Spelling;
  readonly findings?: readonly Finding[];
}

/** By the name of the column. */
export type Choices = ReadonlyMap<string | undefined, Choice>;
