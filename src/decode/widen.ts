// Makes an inferred type or scale wide enough for the cells that the kernel could not read in it.

import { DEFERRED, FAILED } from "../base/abi.js";
import type { Spans } from "../kernel/kernel.js";
import { integerType, isLongId, losesDigits, type Need, needOf, widerType } from "../values/grammar/inference.js";
import { scaleNumeral } from "../values/grammar/numeral.js";
import { readToken, scaleOfToken } from "../values/grammar/token.js";
import type { Rules } from "../values/options/rules.js";
import { type ColumnState, sameType } from "./column-state.js";
import type { Field } from "./field.js";
import { judgeStray } from "./inference-notes.js";
import type { WindowView } from "./window-view.js";

const LONGEST_NOTED_TEXT = 1024;

/**
 * The state after a token with a decimal mark or an exponent, if that leaves a column of integers:
 *
 *   5.0, 1234567890123456789.0        int64, as a double would change the second
 *   5.0, 6.0                          float64
 *   1234567890123456789.0, 0.5        float64, with a note
 */
function stateWithIds(state: ColumnState, { numeral }: Need, rules: Rules): ColumnState | undefined {
  const holdsNumbers = state.type !== "bool" || !state.hasValues;
  if (numeral === undefined || !state.isWhole || !holdsNumbers || rules.syntax === "strict") return undefined;
  const value = scaleNumeral(numeral, 0, "exact");
  if (typeof value !== "bigint" || !(state.hasLongIds || isLongId(numeral, value))) return undefined;
  const type = state.type === "bigint" || integerType(value) === "bigint" ? "bigint" : "int64";
  return type === state.type && state.hasLongIds ? state : { ...state, type, hasLongIds: true };
}

/** The field's state once it has had one more token. */
function stateWith(text: string, field: Field, line: () => number): ColumnState {
  const { rules, infersScale, staysNumeric } = field;
  let { state } = field;
  if (infersScale) {
    const scale = scaleOfToken(text, state.type, rules);
    return scale > state.scale ? { ...state, scale } : state;
  }
  let need = needOf(text, rules);
  if (staysNumeric && (need?.type === "string" || need?.type === "bool")) {
    // The token is either a stray, which will be flagged, or a zero-padded number, which this column reads.
    need = need.type === "string" ? needOf(text, rules, true) : null;
    if (need?.type === "string") return state;
    if (need !== null && !state.altersCells) state = { ...state, altersCells: true };
  }
  if (need === null) return state;
  const withIds = stateWithIds(state, need, rules);
  if (withIds !== undefined) return withIds;
  const type = state.type === "bool" && !state.hasValues ? need.type : widerType(state as Need, need);
  if (staysNumeric && type === "string")
    return { ...state, type: "float64", exactAsFloat: false, isWhole: false, hasLongIds: false, altersCells: true };
  const exactAsFloat = state.exactAsFloat && need.exactAsFloat;
  const hasNegativeZero =
    state.hasNegativeZero || (need.type === "int32" && Object.is(readToken(text, "float64", 0, rules), -0));
  if (type === "float64" && state.hasLongIds) return { ...state, type, isWhole: false, hasLongIds: false };
  if (type === state.type && state.lostDigits === undefined && need.numeral && losesDigits(need.numeral)) {
    return { ...state, isWhole: false, lostDigits: { text: text.slice(0, LONGEST_NOTED_TEXT), line: line() } };
  }
  const isSame =
    type === state.type && exactAsFloat === state.exactAsFloat && hasNegativeZero === state.hasNegativeZero;
  return isSame ? state : { ...state, type, exactAsFloat, hasNegativeZero };
}

function widenForCell(view: WindowView, spans: Spans, row: number, field: Field): boolean {
  if (view.isFault(spans, row)) return false;
  const text = view.text(spans, row);
  if (view.isUndecodable(spans, row, text)) return false;
  const before = field.state;
  const line = (): number => view.placeAt(view.distanceOf(spans, row), row).line;
  field.state = stateWith(text, field, line);
  // The type is the same, but after either of these changes the kernel reads cells that it had to defer.
  if (sameType(before, field.state))
    return before.lostDigits !== field.state.lostDigits || before.hasLongIds !== field.state.hasLongIds;
  const isText = field.state.type === "string";
  const hadNumbers = before.hasValues && before.type !== "bool";
  const stray = isText
    ? judgeStray(view, spans, text, field.rules, hadNumbers)
    : { isAmongNumbers: false, remedies: [] };
  field.state = { ...field.state, widenedBy: { text: text.slice(0, LONGEST_NOTED_TEXT), line: line(), ...stray } };
  return true;
}

/**
 * Returns whether the field widened, so that the window has to be converted again. It stops at the first cell that
 * widens it, as the kernel then reads most others; with `looksAtAll` it goes through every cell, for a scale that keeps
 * growing.
 */
export function widen(view: WindowView, spans: Spans, field: Field, looksAtAll: boolean): boolean {
  const next = (bitmap: number, from: number): number => view.nextSet(bitmap, from) >>> 0;
  let failed = field.infersType ? next(FAILED, 0) : view.window.rows;
  let deferred = next(DEFERRED, 0);
  let widened = false;
  // In the order of the rows, so that a note names the first cell that did not fit.
  for (let row = Math.min(failed, deferred); row < view.window.rows; row = Math.min(failed, deferred)) {
    widened = widenForCell(view, spans, row, field) || widened;
    if (widened && !looksAtAll) break;
    if (row === failed) failed = next(FAILED, row + 1);
    if (row === deferred) deferred = next(DEFERRED, row + 1);
  }
  return widened;
}
