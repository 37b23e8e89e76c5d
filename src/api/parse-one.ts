// Single tokens. None of this touches the kernel.
import { LONGEST_TEXT, ParseError, parseError, quote, shorten } from "../base/errors.js";
import { explain } from "../values/grammar/explain.js";
import { type NarrowType, narrowestType, needOf } from "../values/grammar/inference.js";
import { Failure, SYNTAX } from "../values/grammar/numeral.js";
import { readPlainToken } from "../values/grammar/plain.js";
import { cellOf, fixedScale, isMissingText, readToken, scaleOfToken } from "../values/grammar/token.js";
import { checkedRules } from "../values/options/recent-calls.js";
import { DEFAULT_RULES, type Rules } from "../values/options/rules.js";
import type { GrammarOptions } from "../values/options/token-options.js";
import { checkType } from "../values/options/token-options.js";
import { type Cell, type CellOf, type ColumnType, type Resolved, TYPES, type TypeName } from "../values/types.js";

function checkToken(text: unknown): void {
  if (typeof text !== "string") throw new TypeError("the token must be a string");
}

function resolveType(text: string, type: TypeName, rules: Rules): ColumnType {
  return type === "auto" ? (needOf(text, rules)?.type ?? "bool") : type;
}

function scaleFor(text: string, type: ColumnType, rules: Rules): number {
  return fixedScale(type, rules) ?? scaleOfToken(text, type, rules);
}

function readCell(text: string, type: ColumnType, rules: Rules): Cell | Failure | null {
  if (TYPES[type].kind === "text") return isMissingText(text, rules) ? null : text;
  const scale = scaleFor(text, type, rules);
  const value = readToken(text, type, scale, rules);
  return value === null || value instanceof Failure ? value : cellOf(value, type, scale);
}

/** The token's value, or `null` when it is missing or bad. */
export function tryParse<T extends TypeName>(
  text: string | null | undefined,
  type: T,
  options?: GrammarOptions,
): CellOf<Resolved<T>> | null {
  const token = text ?? "";
  checkToken(token);
  const rules = options === undefined ? DEFAULT_RULES : checkedRules(type, options);
  const plain = readPlainToken(token, type, rules);
  if (plain !== undefined) return plain as CellOf<Resolved<T>> | null;
  checkType(type);
  const cell = readCell(token, resolveType(token, type, rules), rules);
  return cell instanceof Failure ? null : (cell as CellOf<Resolved<T>> | null);
}

/** The token's value. Throws a `ParseError` when it is missing or bad. */
export function parseOne<T extends TypeName>(text: string, type: T, options?: GrammarOptions): CellOf<Resolved<T>> {
  const value = tryParse(text, type, options);
  if (value !== null) return value;
  checkToken(text);
  const rules = checkedRules(type, options);
  const resolved = resolveType(text, type, rules);
  const failure = readCell(text, resolved, rules);
  const place = { index: 0, offset: 0, line: 1, text: shorten(text, LONGEST_TEXT) };
  if (!(failure instanceof Failure)) {
    throw new ParseError({ ...place, code: SYNTAX.code, message: `${quote(text)} stands for a missing value` });
  }
  const message = explain(failure, text, resolved, scaleFor(text, resolved, rules), rules);
  const exact = failure.exact === undefined ? {} : { exact: failure.exact };
  throw parseError({ ...place, code: failure.code, message, ...exact });
}

/** The narrowest type that keeps the token's digits, or `null` when it is missing. */
export function inferType(text: string, options?: GrammarOptions): NarrowType | null {
  checkToken(text);
  return narrowestType(text, checkedRules("auto", options));
}
