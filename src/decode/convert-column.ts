// One column of a window, from spans to finished cells. A step converts it, and reports if the grammar has to read what
// the kernel defers, or if the cells show something new about the column.

import {
  DEFERRED,
  EMPTY_TEXT,
  FAILED,
  HAS_DEFERRED,
  HAS_FAILED,
  HAS_LARGE,
  HAS_MISSING,
  MISSING,
  VALUES,
} from "../base/abi.js";
import * as steps from "../base/steps-abi.js";
import type { Handler, Spans } from "../kernel/kernel.js";
import { learnCurrency } from "../kernel/rules-block.js";
import { needOf } from "../values/grammar/inference.js";
import { Failure } from "../values/grammar/numeral.js";
import { readToken } from "../values/grammar/token.js";
import { withSpelling } from "../values/spellings.js";
import { type Slots, TYPES } from "../values/types.js";
import type { ColumnState } from "./column-state.js";
import { convertCells, converterOf, LargeValues, rulesOf } from "./converters.js";
import { Field } from "./field.js";
import { flagOtherSymbols, hasAddedMarker, unwrapStrings } from "./spelled-cells.js";
import { widen } from "./widen.js";
import type { WindowLoop } from "./window-loop.js";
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

const POINT_SIGNS = steps.WATCH_WHOLE | steps.WATCH_THOUSANDS | steps.WATCH_UNGROUPED;

/** Returns the HAS_ flags that it adds. */
function readDeferred(view: WindowView, spans: Spans, { state, rules }: Field): number {
  const { kernel, window } = view;
  const { array } = TYPES[state.type];
  const slots: Slots | undefined =
    array && new array(kernel.bytes.buffer as ArrayBuffer, kernel.base + VALUES, window.rows);
  if (array === undefined) view.largeValues ??= new LargeValues(window.rows);
  const { largeValues } = view;
  let flags = 0;
  for (let row = view.nextSet(DEFERRED, 0); row >= 0; row = view.nextSet(DEFERRED, row + 1)) {
    const text = view.text(spans, row);
    const value = readToken(text, state.type, state.scale, rules);
    if (value === null || value instanceof Failure || view.isUndecodable(spans, row, text)) {
      view.mark(value === null ? MISSING : FAILED, row);
      flags |= value === null ? HAS_MISSING : HAS_FAILED;
    } else if (slots !== undefined) slots[row] = value;
    else if (largeValues !== undefined) largeValues.byRow[row] = value as bigint;
  }
  return flags;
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

/** The WATCH_ flags for what the finished cells could still change in the field's state. */
function openQuestions({ infersType, state, plan }: Field): number {
  const { type, hasValues, exactAsFloat, isWhole, hasLongIds } = state;
  const seen = state.pointSigns | (plan.pointSigns ?? steps.WATCH_UNGROUPED);
  // An inferred column of integers has to widen for a number with a point.
  const mayHavePoints = infersType ? type === "float64" : type !== "string";
  const watchesPoints = mayHavePoints && (seen & steps.WATCH_UNGROUPED) === 0;
  // Long ids that meet a fraction are read again as floats, which then shows any integer that a double would change.
  const mayBeInexact = infersType && exactAsFloat && !hasLongIds && TYPES[type].big;
  return (
    (hasValues ? 0 : steps.WATCH_VALUES) |
    (infersType && type === "float64" && isWhole ? steps.WATCH_FRACTIONS : 0) |
    (mayBeInexact ? steps.WATCH_INEXACT : 0) |
    (watchesPoints ? seen ^ POINT_SIGNS : 0)
  );
}

function updateState({ kernel }: WindowView, field: Field): void {
  const found = kernel.call.findWatched(openQuestions(field));
  if (found & steps.WATCH_VALUES) field.state = { ...field.state, hasValues: true };
  if (found & steps.WATCH_FRACTIONS) field.state = { ...field.state, isWhole: false };
  if (found & steps.WATCH_INEXACT) field.state = { ...field.state, exactAsFloat: false };
  const pointSigns = field.state.pointSigns | (found & POINT_SIGNS) | (field.plan.pointSigns ?? 0);
  if (found & POINT_SIGNS) field.state = { ...field.state, pointSigns };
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

const mayBeEmptyText = ({ infersType, staysNumeric, state }: Field): boolean =>
  infersType && !staysNumeric && (state.isBlank || state.isEmptyText === true);
const markOf = ({ state, rules }: Field): string => (TYPES[state.type].kind === "text" ? "." : rules.decimal);
const unwraps = ({ options, state }: Field): boolean => options.unwrap === true && state.type === "string";
const checksSymbol = ({ options, state }: Field): boolean =>
  options.symbol !== undefined && /integer|float|decimal/.test(TYPES[state.type].kind);

const hasOpenRemedies = ({ state: { widenedBy, failedRemedies } }: Field): boolean =>
  failedRemedies < (1 << (widenedBy?.remedies.length ?? 0)) - 1;

/** A note gives only advice that would read the whole column, so each remedy is tried on every window until it fails. */
function tryRemedies(view: WindowView, spans: Spans, field: Field): void {
  for (const [at, { options }] of field.state.widenedBy?.remedies.entries() ?? []) {
    const failedRemedies = field.state.failedRemedies | (1 << at);
    if (failedRemedies === field.state.failedRemedies) continue;
    const { name, source } = field;
    const trial = new Field({ name, source, type: "auto", options: withSpelling(field.options, options), chosen: {} });
    finishColumn(view, trial);
    let row = view.nextSet(FAILED, 0);
    while (row >= 0 && view.isFault(spans, row)) row = view.nextSet(FAILED, row + 1);
    if (row >= 0 || trial.state.altersCells) field.state = { ...field.state, failedRemedies };
  }
}

/** Converts the cells until the field is as wide as they need, and returns the HAS_ flags. */
function convertWideEnough(view: WindowView, spans: Spans, field: Field, converted: number): number {
  for (let tries = 1, flags = converted; ; tries++, flags = steps.DECLINED) {
    if (hasOpenRemedies(field)) {
      tryRemedies(view, spans, field);
      flags = steps.DECLINED;
    }
    if (flags === steps.DECLINED) {
      view.respellNumbers(field.source, markOf(field));
      flags = convertCells(view, field);
    }
    if (flags & HAS_DEFERRED && tries <= MAX_CURRENCY_RETRIES && meetsNewCurrency(view, spans, field)) continue;
    const hasLongIntegers = (flags & HAS_DEFERRED) !== 0 && longIntegersSkipGrammar(view, spans, field);
    view.largeValues = hasLongIntegers ? new LargeValues(view.window.rows) : undefined;
    flags = view.largeValues?.takeLongIntegers(view.kernel) ?? flags;
    const hasDoubts = (flags & (HAS_FAILED | HAS_DEFERRED)) !== 0 && field.canWiden;
    if (!hasDoubts || !widen(view, spans, field, field.infersScale && tries >= TRIES_BEFORE_FULL_SCAN)) return flags;
  }
}

/**
 * Finishes the column whose spans were last found, widening the field as far as its cells need. `converted` is what
 * the field's converter has returned for them, if it has run. Returns the HAS_ flags, and leaves them for the steps.
 */
export function finishColumn(view: WindowView, field: Field, converted: number = steps.DECLINED): number {
  const { kernel } = view;
  const { spans } = kernel;
  if (view.scanner.lineField && mayBeEmptyText(field)) inferEmptyText(view, spans, field);
  let flags = field.state.isBlank ? kernel.call.convertCells(steps.CONVERT_BLANKS, 0, 0, 0) : steps.DECLINED;
  if (flags === steps.DECLINED) {
    if (field.state.isBlank) field.state = { ...field.state, isBlank: false };
    flags = convertWideEnough(view, spans, field, converted);
    // While it infers, the kernel also fails numbers such as 007, which this column has to read.
    if (field.state.altersCells && flags & HAS_FAILED) {
      flags = convertCells(view, field, false);
      view.largeValues = undefined;
    }
    if (flags & HAS_DEFERRED) flags |= readDeferred(view, spans, field);
    if (view.largeValues !== undefined) flags |= HAS_LARGE;
    if (unwraps(field)) flags |= unwrapStrings(view);
    if (checksSymbol(field)) flags |= flagOtherSymbols(view, spans, field, field.options.symbol as string);
    if (flags & HAS_MISSING && field.watchesMarkers && hasAddedMarker(view, spans))
      field.state = { ...field.state, hasAddedMarkers: true };
    updateState(view, field);
  }
  kernel.set(steps.FLAGS, flags);
  return flags;
}

/** The HAS_ and WATCH_ flags of the windows in which `finishColumn` has something to do. */
function watchedIn(field: Field): number {
  if (unwraps(field) || checksSymbol(field) || hasOpenRemedies(field)) return steps.WATCH_ALL;
  const mindsFailures = (field.infersType && field.canWiden) || field.state.altersCells;
  return (
    HAS_DEFERRED |
    (mindsFailures ? HAS_FAILED : 0) |
    (field.watchesMarkers ? steps.WATCH_MARKERS : 0) |
    openQuestions(field)
  );
}

/** What a column's steps were planned for. */
export interface Conversion {
  state: ColumnState;
  rules: Uint8Array | undefined;
}

/**
 * Adds the steps that convert a column whose spans have been found, and notes in `planned` what they are for. `handler`
 * has to call `finishPlanned`.
 */
export function planConversion(
  { kernel, scanner, steps: list }: WindowLoop,
  field: Field,
  planned: Conversion,
  handler: Handler,
): void {
  const { state } = field;
  const converter = state.isBlank || state.isEmptyText ? undefined : converterOf(kernel, field);
  const respell = scanner.respellCall?.(kernel, field.source, markOf(field));
  planned.state = state;
  planned.rules = undefined;
  if (state.isBlank) list.add(kernel.call.convertColumn, [steps.CONVERT_BLANKS, 0, 0, 0, 0], handler);
  else if (converter === undefined) list.addHandler(handler);
  else {
    planned.rules = rulesOf(field);
    if (respell !== undefined) list.addCall(respell);
    list.addRules(planned.rules);
    list.add(
      kernel.call.convertColumn,
      [converter[0], converter[1], converter[2], converter[3], watchedIn(field)],
      handler,
    );
  }
}

/** For the handler of `planConversion`, with the number that was reported. Returns whether the steps still fit. */
export function finishPlanned(view: WindowView, field: Field, { state, rules }: Conversion, reported: number): boolean {
  // Another column may have taught these rules a currency.
  const hasOldRules = rules !== undefined && rules !== rulesOf(field);
  finishColumn(view, field, rules === undefined || hasOldRules ? steps.DECLINED : reported);
  return field.state === state && !hasOldRules;
}
