// One column of a window, from spans to finished cells: the kernel converts, and the grammar reads what it defers.

import { DEFERRED, EMPTY_TEXT, FAILED, HAS_DEFERRED, HAS_FAILED, HAS_MISSING, MISSING, VALUES } from "../base/abi.js";
import type { Spans } from "../kernel/kernel.js";
import { learnCurrency } from "../kernel/rules-block.js";
import { needOf } from "../values/grammar/inference.js";
import { Failure } from "../values/grammar/numeral.js";
import { readToken } from "../values/grammar/token.js";
import { type Slots, TYPES } from "../values/types.js";
import { convertCells, LargeValues } from "./converters.js";
import type { Field } from "./field.js";
import type { Cells } from "./sink.js";
import { flagOtherSymbols, hasAddedMarker, unwrapStrings } from "./spelled-cells.js";
import { widen } from "./widen.js";
import type { WindowView } from "./window-view.js";

/**
 * A decimal's scale is widened one cell at a time, but after this many conversions of a window, from all its cells at
 * once.
 */
const TRIES_BEFORE_FULL_SCAN = 3;
/**
 * How often a window is converted again after the kernel is taught a currency, and how many deferred cells are searched
 * for one each time.
 */
const MAX_CURRENCY_RETRIES = 8;

function readDeferred(view: WindowView, spans: Spans, cells: Cells): Cells {
  const { kernel, window } = view;
  const { state, rules } = cells.field;
  const { array } = TYPES[state.type];
  const slots: Slots | undefined =
    array && new array(kernel.bytes.buffer as ArrayBuffer, kernel.base + VALUES, window.rows);
  const largeValues = array === undefined ? (cells.largeValues ?? new LargeValues(window.rows)) : undefined;
  let { flags } = cells;
  for (let row = view.nextSet(DEFERRED, 0); row >= 0; row = view.nextSet(DEFERRED, row + 1)) {
    const text = view.text(spans, row);
    const value = readToken(text, state.type, state.scale, rules);
    if (value === null || value instanceof Failure || view.isUndecodable(spans, row, text)) {
      view.mark(value === null ? MISSING : FAILED, row);
      flags |= value === null ? HAS_MISSING : HAS_FAILED;
    } else if (slots !== undefined) slots[row] = value;
    else if (largeValues !== undefined) largeValues.byRow[row] = value as bigint;
  }
  return { ...cells, flags, largeValues };
}

/**
 * Whether the long integers just deferred can skip the grammar. In an inferred column they can once one of them is
 * known to be no double, as the others then tell nothing new. The first doubtful cell nearly always shows that.
 */
function longIntegersSkipGrammar(view: WindowView, spans: Spans, field: Field): boolean {
  const { sortable, percent, digitValues } = field.rules;
  if (field.state.type !== "bigint" || sortable || percent || digitValues !== undefined) return false;
  if (!field.infersType || !field.state.exactAsFloat) return true;
  const row = view.nextSet(DEFERRED, 0);
  if (view.nextSet(FAILED, 0) >>> 0 < row || needOf(view.text(spans, row), field.rules)?.exactAsFloat !== false)
    return false;
  field.state = { ...field.state, exactAsFloat: false };
  return true;
}

/**
 * Looks in the first deferred cells for a currency that the kernel does not know. Adds it to the rules, and returns
 * whether there was one.
 */
function meetsNewCurrency(view: WindowView, spans: Spans, { rules, state }: Field): boolean {
  if (rules.syntax !== "accounting" || state.type === "bool") return false;
  let row = -1;
  for (let left = MAX_CURRENCY_RETRIES; left > 0; left--) {
    row = view.nextSet(DEFERRED, row + 1);
    if (row < 0) break;
    if (learnCurrency(view.text(spans, row), rules)) return true;
  }
  return false;
}

/** Whether the doubles just converted are all whole numbers. */
function areWhole(view: WindowView): boolean {
  const { bytes, base } = view.kernel;
  const values = new Float64Array(bytes.buffer, base + VALUES, view.window.rows);
  for (let row = 0; row < values.length; row++) {
    if (!Number.isInteger(values[row]) && view.hasValue(row)) return false;
  }
  return true;
}

/** Records in the field's state what the finished cells show. */
function updateState(view: WindowView, { field, flags }: Cells): void {
  const { rows } = view.window;
  const { type, hasValues, exactAsFloat, isWhole, hasLongIds } = field.state;
  if (!hasValues) {
    const empty = flags & (HAS_FAILED | HAS_MISSING) ? view.countSet(FAILED) + view.countSet(MISSING) : 0;
    if (empty < rows) field.state = { ...field.state, hasValues: true };
  }
  if (field.infersType && type === "float64" && isWhole && !areWhole(view))
    field.state = { ...field.state, isWhole: false };
  // Long ids that meet a fraction are read again as floats, which then shows any integer that a double would change.
  if (field.infersType && exactAsFloat && !hasLongIds && TYPES[type].big && !view.kernel.call.allExactAsDoubles(rows)) {
    field.state = { ...field.state, exactAsFloat: false };
  }
}

/** A log's key whose values are all `""` is text. Its first other value starts the inference afresh. */
function inferEmptyText({ kernel, window }: WindowView, spans: Spans, field: Field): void {
  const { state } = field;
  let isEmptyText = state.isEmptyText;
  for (let row = 0; row < window.rows && isEmptyText !== false; row++) {
    const length = kernel.lengthOf(spans, row);
    if (length > 0 || length === EMPTY_TEXT) isEmptyText = length < 0;
  }
  if (!isEmptyText !== !state.isEmptyText)
    field.state = { ...state, type: isEmptyText ? "string" : "bool", isBlank: false, hasValues: false, isEmptyText };
}

/**
 * Converts one column of the window, widening the field as far as its cells need. A string column's offsets count on
 * from `firstOffset`.
 */
export function convertColumn(view: WindowView, spans: Spans, field: Field, firstOffset: number): Cells {
  const { scanner } = view;
  if (scanner.lineField && field.infersType && !field.staysNumeric && (field.state.isBlank || field.state.isEmptyText))
    inferEmptyText(view, spans, field);
  if (field.state.isBlank) {
    const flags = view.kernel.call.markBlankCells(spans.befores, spans.ends, view.window.rows);
    if (flags !== 0) return { field, flags, largeValues: undefined, firstOffset };
    field.state = { ...field.state, isBlank: false };
  }
  let flags: number;
  let largeValues: LargeValues | undefined;
  for (let tries = 1; ; tries++) {
    const mark = TYPES[field.state.type].kind === "text" ? "." : field.rules.decimal;
    scanner.respellNumbers?.(view.kernel, spans, view.window.rows, mark);
    flags = convertCells(view.kernel, spans, view.window.rows, field, firstOffset);
    if (flags & HAS_DEFERRED && tries <= MAX_CURRENCY_RETRIES && meetsNewCurrency(view, spans, field)) continue;
    const hasLongIntegers = (flags & HAS_DEFERRED) !== 0 && longIntegersSkipGrammar(view, spans, field);
    largeValues = hasLongIntegers ? new LargeValues(view.window.rows) : undefined;
    if (largeValues !== undefined) flags = largeValues.takeLongIntegers(view.kernel);
    const hasDoubts = (flags & (HAS_FAILED | HAS_DEFERRED)) !== 0 && field.canWiden;
    if (!hasDoubts || !widen(view, spans, field, field.infersScale && tries >= TRIES_BEFORE_FULL_SCAN)) break;
  }
  // While it infers, the kernel also fails numbers such as 007, which this column has to read.
  if (field.state.altersCells && flags & HAS_FAILED) {
    flags = convertCells(view.kernel, spans, view.window.rows, field, firstOffset, false);
    largeValues = undefined;
  }
  let cells: Cells = { field, flags, largeValues, firstOffset };
  if (flags & HAS_DEFERRED) cells = readDeferred(view, spans, cells);
  const { symbol, unwrap } = field.options;
  if (unwrap && field.state.type === "string")
    cells = { ...cells, flags: cells.flags | unwrapStrings(view, firstOffset) };
  if (symbol !== undefined && /integer|float|decimal/.test(TYPES[field.state.type].kind))
    cells = { ...cells, flags: cells.flags | flagOtherSymbols(view, spans, field, symbol) };
  if (cells.flags & HAS_MISSING && field.watchesMarkers && hasAddedMarker(view, spans))
    field.state = { ...field.state, hasAddedMarkers: true };
  updateState(view, cells);
  return cells;
}
