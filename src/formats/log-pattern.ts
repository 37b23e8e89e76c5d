// From variables and the text between them to the segments that the kernel takes through a line.

import * as abi from "../base/abi.js";
import { errorOf, option, say } from "../base/advice.js";
import type { ColumnOptions } from "../values/options/token-options.js";
import { TYPES, type TypeName } from "../values/types.js";
import { uniqueNames } from "./columns.js";

/** What one variable of a log pattern holds, and how its end is found. */
export interface Variable {
  readonly type: TypeName;
  readonly options?: ColumnOptions;
  /** The kernel's SEGMENT_ flags, besides those that follow from the type. */
  readonly flags?: number;
  /** How many spaces its value has. */
  readonly spaces?: number;
  /**
   * A request line gives method, path and protocol too. This says which of the two forms is read when `columns` does
   * not name them.
   */
  readonly request?: "whole" | "parts";
}

export interface PatternField extends Variable {
  readonly name: string;
}

/** A variable and the literal text after it. */
interface Segment {
  readonly flags: number;
  readonly inner: number;
  readonly literal: string;
  /** The part of the literal that remains when the line ends with this variable, such as a closing quote. */
  readonly closer: string;
  /** The positions of the columns that it fills; -1 for none. */
  readonly columns: readonly number[];
}

export interface Pattern {
  readonly segments: readonly Segment[];
  /** The `usualCount` columns that are read by default, and then those that `columns` has to name. */
  readonly columns: readonly PatternField[];
  readonly usualCount: number;
}

export const WORD: Variable = { type: "string", flags: abi.SEGMENT_IS_WORD };
export const TEXT: Variable = { type: "string" };
export const ADDRESS: Variable = { type: "string", flags: abi.SEGMENT_IS_WORD | abi.SEGMENT_IS_ADDRESS };
export const IDENT: Variable = { type: "string", flags: abi.SEGMENT_IS_WORD | abi.SEGMENT_IS_IDENT };
export const USER: Variable = { type: "string", flags: abi.SEGMENT_IS_USER };
export const PATH: Variable = { type: "string", flags: abi.SEGMENT_IS_LOOSE };
export const STATUS: Variable = { type: "uint16", flags: abi.SEGMENT_IS_STATUS };
export const LOCAL_TIME: Variable = { type: "timestamp", spaces: 1 };
export const REQUEST: Variable = { type: "string", spaces: 2, request: "whole" };
export const listOf = (type: TypeName): Variable => ({ type, flags: abi.SEGMENT_IS_LIST | abi.SEGMENT_IS_WORD });

const ESCAPES: Readonly<Record<string, string>> = { t: "\t", r: "\r", n: "\n" };

/** Resolves the backslash escapes that nginx and Apache both allow in their configuration files. */
export const withoutEscapes = (text: string): string =>
  text.replace(/\\(["'\\trn])/g, (_, letter: string) => ESCAPES[letter] ?? letter);

/** The texts around the variables of "$a [${b-c}]", and their names. */
export function splitPattern(pattern: string): [literals: string[], names: string[]] {
  const pieces = pattern.split(/\$(\w+|\{[^\s{}]+\})/);
  const names = pieces.filter((_, at) => at % 2).map((name) => name.replace(/[{}]/g, ""));
  return [pieces.filter((_, at) => at % 2 === 0), names];
}

function flagsOf({ type, options, flags = 0, request }: Variable): number {
  if (request) return flags | abi.SEGMENT_IS_REQUEST;
  if (type === "auto" || type === "bool" || TYPES[type].kind === "text") return flags;
  return (
    flags |
    abi.SEGMENT_IS_WORD |
    (type === "timestamp" && !options?.epoch ? abi.SEGMENT_IS_TIME : abi.SEGMENT_IS_NUMBER)
  );
}

/**
 * `literals` has the text before each field, and that after the last. A line may end after `required` fields.
 * `isRaw`: a backslash is no escape. A field without a name gives no column.
 */
export function buildPattern(
  literals: readonly string[],
  fields: readonly PatternField[],
  required = fields.length,
  isRaw = false,
): Pattern {
  if (fields.length > abi.MAX_KEYS)
    throw errorOf(RangeError, say`${option("pattern")} has more than ${abi.MAX_KEYS} variables`);
  if (/[\r\n]/.test(literals.join(""))) throw errorOf(RangeError, say`${option("pattern")} must describe one line`);
  const usual: PatternField[] = [];
  const spare: PatternField[] = [];
  const filled = fields.map((field) => {
    const parts = field.request ? ["method", "path", "protocol"].map((name) => ({ ...TEXT, name })) : [];
    const [shown, hidden] = field.request === "parts" ? [parts, [field]] : [[field], parts];
    usual.push(...shown.filter(({ name }) => name));
    spare.push(...hidden);
    return [field, ...parts];
  });
  const names = uniqueNames(usual.map(({ name }) => name));
  const columns = [...usual, ...spare.filter(({ name }) => !names.includes(name) && names.push(name))];

  const segments = fields.map((field, at): Segment => {
    const isLast = at === fields.length - 1;
    let literal = literals[at + 1];
    if (literal === "" && !isLast) {
      throw errorOf(
        RangeError,
        say`${option("pattern")} has nothing between ${field.name} and ${fields[at + 1].name}; name them as one`,
      );
    }
    let flags =
      flagsOf(field) | (isRaw ? abi.SEGMENT_IS_RAW : 0) | (isLast || at + 1 >= required ? abi.SEGMENT_MAY_END : 0);
    const closer = isLast ? literal : literal.split(/[ \t]/)[0];
    // A word at the end of the pattern stops where a further field would start. Other text takes the rest of the line.
    if (literal === "" && flags & abi.SEGMENT_IS_WORD) literal = /[\t,;|]$/.exec(literals[at])?.[0] ?? " ";
    if (literal.startsWith(", ") && flags & abi.SEGMENT_IS_LIST)
      flags = (flags ^ abi.SEGMENT_IS_LIST) | abi.SEGMENT_IS_LOOSE;
    if (flags & abi.SEGMENT_IS_RAW && literal[0] === '"') flags |= abi.SEGMENT_IS_LOOSE;
    else if (/["[\]<>(){}=\w]/.test(literal)) flags |= abi.SEGMENT_IS_LANDMARK;
    let inner = literal[0] === " " ? (field.spaces ?? 0) : 0;
    if (inner > 0) flags |= abi.SEGMENT_HAS_SPACES;
    if (literal[0] !== ":") flags &= ~abi.SEGMENT_IS_ADDRESS;
    else if (flags & abi.SEGMENT_IS_ADDRESS)
      while (literals[at + inner + 1] === ":" && literals[at + inner + 2]?.[0] === ":") inner++;
    return { flags, inner, literal, closer, columns: filled[at].map((column) => columns.indexOf(column)) };
  });
  const [literal] = literals;
  if (literal !== "") segments.unshift({ flags: abi.SEGMENT_IS_START, inner: 0, literal, closer: "", columns: [] });
  return { segments, columns: columns.map((column, at) => ({ ...column, name: names[at] })), usualCount: usual.length };
}
