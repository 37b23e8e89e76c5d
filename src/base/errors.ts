import type { Message } from "./advice.js";
import { errorOf, misspelling, option, say, withMessage, worded } from "./advice.js";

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

/** A problem before it reaches the caller. Its message is still data, so the command can word it with flags. */
export interface ProblemData extends Omit<Problem, "message"> {
  readonly message: Message;
}

/** The problem as a caller of the library gets it. */
export const wordedProblem = (problem: ProblemData, message = problem.message): Problem => ({
  ...problem,
  message: worded(message),
});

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

export function parseError(problem: ProblemData, message = problem.message): ParseError {
  return withMessage(new ParseError(wordedProblem(problem, message)), message);
}

const locatedProblems = new WeakMap<ParseError, ProblemData>();

/** The error for a problem in a larger input, whose message has to say where. */
export function locatedError(problem: ProblemData): ParseError {
  const column = problem.column === undefined ? "" : `, column ${quote(problem.column)}`;
  const error = parseError(problem, say`line ${problem.line}${column}: ${problem.message}`);
  locatedProblems.set(error, problem);
  return error;
}

/** The problem from which `locatedError` made an error. Its message does not name the place. */
export const problemBehind = (error: ParseError): ProblemData => locatedProblems.get(error) ?? error;

/** A problem keeps this many characters of its cell. */
export const LONGEST_TEXT = 1024;

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}

/** Users' text for a message: short, and with control characters escaped. */
export function quote(text: string): string {
  return JSON.stringify(shorten(text, 60));
}

/** Control characters, and those that reorder or break lines, become \u escapes. In JSON text they mean the same. */
export function printable(text: string): string {
  return text.replace(
    /[^ -~\u00a0-\uffff]|[\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Orders problems as they stand in the input. */
export function byPlace(a: ProblemData, b: ProblemData): number {
  return a.index - b.index || a.offset - b.offset;
}

const MOST_NAMES_IN_NOTE = 12;

/** The first `most` names in quotes, and how many more there are. */
export function listed(names: readonly string[], most = MOST_NAMES_IN_NOTE): string {
  const rest = names.length > most ? ` and ${names.length - most} more` : "";
  return names.slice(0, most).map(quote).join(", ") + rest;
}

const MAX_NAMES_LISTED = 60;

/** `namedIn` is the option that asked for the column, if one did. */
export function unknownColumn(wanted: string | number, names: readonly string[], namedIn?: string): RangeError {
  const known = names.length === 0 ? "there are no columns" : `the columns are ${listed(names, MAX_NAMES_LISTED)}`;
  const where = namedIn === undefined ? "" : say`in ${option(namedIn)}, `;
  const column = typeof wanted === "string" ? say`${quote(wanted)}${misspelling(wanted, names)}` : wanted;
  return errorOf(RangeError, say`${where}there is no column ${column}; ${known}`, { cause: { wanted, names } });
}

export function counted(count: number, noun: string): string {
  // The first call of toLocaleString would take ten milliseconds.
  return `${String(count).replace(/\B(?=(?:\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}
