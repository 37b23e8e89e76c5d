// Makes an inferred type or scale wide enough for the cells that the kernel could not read in it.
import { type Need, needOf, widerType } from "../grammar/inference.js";
import { readToken, scaleOfToken } from "../grammar/token.js";
import { DEFERRED, FAILED } from "../kernel/abi.js";
import type { Spans } from "../kernel/kernel.js";
import { type ColumnState, sameType } from "./column-state.js";
import type { Field } from "./field.js";
import { isMostlyNumeric } from "./inference-notes.js";
import type { WindowView } from "./window-view.js";

/** The field's state once it has had one more token. */
function stateWith(text: string, { state, rules, infersScale }: Field): ColumnState {
  if (infersScale) {
    const scale = scaleOfToken(text, state.type, rules);
    return scale > state.scale ? { ...state, scale } : state;
  }
  const need = needOf(text, rules);
  if (need === null) return state;
  const type = state.type === "bool" && !state.hasValues ? need.type : widerType(state as Need, need);
  const exactAsFloat = state.exactAsFloat && need.exactAsFloat;
  const hasNegativeZero =
    state.hasNegativeZero || (need.type === "int32" && Object.is(readToken(text, "float64", 0, rules), -0));
  const isSame =
    type === state.type && exactAsFloat === state.exactAsFloat && hasNegativeZero === state.hasNegativeZero;
  return isSame ? state : { ...state, type, exactAsFloat, hasNegativeZero };
}

function widenForCell(view: WindowView, spans: Spans, row: number, field: Field): boolean {
  if (view.isFault(spans, row)) return false;
  const text = view.text(spans, row);
  if (view.isUndecodable(spans, row, text)) return false;
  const before = field.state;
  field.state = stateWith(text, field);
  if (sameType(before, field.state)) return false;
  const hadNumbers = before.hasValues && before.type !== "bool";
  const isAmongNumbers = field.state.type === "string" && (hadNumbers || isMostlyNumeric(view, spans, field.rules));
  const { line } = view.placeAt(view.distanceOf(spans, row), row);
  field.state = { ...field.state, widenedBy: { text: text.slice(0, 1024), line, isAmongNumbers } };
  return true;
}

/**
 * Returns whether the field widened, so that the window has to be converted again. It stops at the first cell that
 * widens it, as the kernel then reads most others; with `looksAtAll` it goes on, for a scale that keeps growing.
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
