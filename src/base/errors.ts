export type ProblemCode = "syntax" | "overflow" | "inexact" | "encoding" | "row" | "limit";

/** One cell that failed. */
export interface Problem {
  /** The row, within its column or batch. */
  readonly index: number;
  readonly code: ProblemCode;
  /** The cell as written, cut short after 1,024 characters. */
  readonly text: string;
  /** The cell's byte offset in the whole input. */
  readonly offset: number;
  /** Counts from 1, in the whole input. */
  readonly line: number;
  readonly message: string;
  /** The value of an integer that overflowed its type. */
  readonly exact?: bigint;
  /** The column's name, in a table. */
  readonly column?: string;
  /** The file's path, when several are read. */
  readonly file?: string;
}

/** A problem that stops the parse: any under `onError: "throw"` or in `parseOne`, and a limit that the input passes. */
export class ParseError extends Error implements Problem {
  declare readonly index: number;
  declare readonly code: ProblemCode;
  declare readonly text: string;
  declare readonly offset: number;
  declare readonly line: number;
  declare readonly exact?: bigint;
  declare readonly column?: string;
  declare readonly file?: string;
  override readonly name = "ParseError";

  constructor(problem: Problem) {
    const { message, ...fields } = problem;
    super(message);
    Object.assign(this, fields);
  }
}

/** The error for a problem in a larger input, whose message has to say where. */
export function locatedError(problem: Problem): ParseError {
  const column = problem.column === undefined ? "" : `, column ${quote(problem.column)}`;
  return new ParseError({ ...problem, message: `line ${problem.line}${column}: ${problem.message}` });
}

/** A problem keeps this many characters of its cell. */
export const LONGEST_TEXT = 1024;

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}

/** Users' text for a message: short, and with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(shorten(text, 60));
}

/** Orders problems as they stand in the input. */
export function byPlace(a: Problem, b: Problem): number {
  return a.index - b.index || a.offset - b.offset;
}

const MOST_NAMES_LISTED = 60;

export function unknownColumn(wanted: string | number, names: readonly string[], where = ""): RangeError {
  const listed = names.slice(0, MOST_NAMES_LISTED).map(quote).join(", ");
  const rest = names.length > MOST_NAMES_LISTED ? ` and ${names.length - MOST_NAMES_LISTED} more` : "";
  const known = names.length === 0 ? "there are no columns" : `the columns are ${listed}${rest}`;
  return new RangeError(`${where}there is no column ${typeof wanted === "string" ? quote(wanted) : wanted}; ${known}`, {
    cause: { wanted, names },
  });
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
