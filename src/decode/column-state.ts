// What the rows so far have shown about each column, and the one rule for when a column widens.
import type { Remedy } from "../values/grammar/explain.js";
import type { ColumnType } from "../values/types.js";

/** A cell that a note names. */
export interface NotedCell {
  readonly text: string;
  readonly line: number;
  /** Filled in by the reader of several files. */
  file?: string;
}

/** The cell that last made a column wider. */
export interface WideningCell extends NotedCell {
  /** Options under which this cell would read as a number, or be missing. The best come first. */
  readonly remedies: readonly Remedy[];
  /** Whether it made text of a column that is mostly numbers. */
  readonly isAmongNumbers: boolean;
}

/**
 * What the rows so far have shown about one column. Its type only ever widens, except out of `isEmptyText`. A state is
 * never changed but replaced, so an earlier one can be kept for comparison.
 */
export interface ColumnState {
  readonly type: ColumnType;
  readonly scale: number;
  /** True while every cell of an inferred column has been empty, and so reads alike in any type. */
  readonly isBlank: boolean;
  readonly hasValues: boolean;
  /** Whether a log's column is text only because of cells such as `""`, which beside numbers are missing. */
  readonly isEmptyText?: boolean | undefined;
  /** False once an inferred column has an integer that a double would change. */
  readonly exactAsFloat: boolean;
  /** Whether an inferred integer column holds a -0, which it stores as 0. */
  readonly hasNegativeZero: boolean;
  /** False once an inferred column has had a number that is not whole. */
  readonly isWhole: boolean;
  /** Whether it is an integer column because of a cell such as 1234567890123456789.0, which a double would change. */
  readonly hasLongIds: boolean;
  /** Whether a column that stays numeric has had a number that only text keeps as it is, such as 007. */
  readonly altersCells: boolean;
  /** Whether the column has had one of the missing markers that `infer: "full"` adds. */
  readonly hasAddedMarkers: boolean;
  /** The first cell of an inferred float column with digits that its double does not have. */
  readonly lostDigits: NotedCell | undefined;
  readonly widenedBy: WideningCell | undefined;
  /** A bit for each of the remedies of `widenedBy` under which some other cell would not read. */
  readonly failedRemedies: number;
  /** For `mayBeGrouped`, in a column whose points the head has left open. */
  readonly pointSigns: number;
}

/** The columns that the rows so far have had, and the state of each. */
export interface Findings {
  readonly names: readonly string[];
  readonly states: readonly ColumnState[];
}

export const NO_FINDINGS: Findings = { names: [], states: [] };

export function sameType(a: Pick<ColumnState, "type" | "scale">, b: Pick<ColumnState, "type" | "scale">): boolean {
  return a.type === b.type && a.scale === b.scale;
}

/**
 * Whether rows that were read in the state `before` are still right in the state `after`, for a sink that can or
 * cannot cast the values that it holds. If not, they have to be read again:
 *
 *   7, then 2.5    a cast gives 7.0, as reading again would
 *   NA, then x     the missing cell is now the text "NA"
 *   -0, then 2.5   the integer has lost its sign
 *   2^53 + 1, then 2.5, in a column that stays numeric: a sum of the integers is not that of their doubles
 *
 * `before` is absent for a key that a log did not have yet. Its earlier cells are missing, but on a damaged line
 * they have failed.
 */
export function rowsStillHold(
  before: ColumnState | undefined,
  after: ColumnState,
  canCast: boolean,
  hadDamagedLine: boolean,
): boolean {
  if (before === undefined) return canCast && !hadDamagedLine;
  if (sameType(before, after)) return true;
  if (!canCast || before.isBlank) return canCast;
  if (before.scale !== after.scale || after.type === "string" || before.isEmptyText) return false;
  if (before.type === "float64" || (before.hasLongIds && after.type === "float64")) return false;
  return !(after.type === "float64" && (before.hasNegativeZero || !before.exactAsFloat));
}

/**
 * The state after two stretches of rows that were read in the same type. `lines` is added to the line numbers of the
 * second. It is `first` itself if the second shows nothing new.
 */
export function joinStates(first: ColumnState, second: ColumnState, lines = 0): ColumnState {
  if (first === second) return first;
  const { lostDigits } = second;
  const joined = {
    ...first,
    isBlank: first.isBlank && second.isBlank,
    isEmptyText: first.isEmptyText && second.isEmptyText,
    hasValues: first.hasValues || second.hasValues,
    exactAsFloat: first.exactAsFloat && second.exactAsFloat,
    isWhole: first.isWhole && second.isWhole,
    hasLongIds: first.hasLongIds || second.hasLongIds,
    altersCells: first.altersCells || second.altersCells,
    hasAddedMarkers: first.hasAddedMarkers || second.hasAddedMarkers,
    lostDigits: first.lostDigits ?? (lostDigits && { ...lostDigits, line: lostDigits.line + lines }),
    hasNegativeZero: first.hasNegativeZero || second.hasNegativeZero,
    failedRemedies: first.failedRemedies | second.failedRemedies,
    pointSigns: first.pointSigns | second.pointSigns,
  };
  return (Object.keys(joined) as (keyof ColumnState)[]).every((key) => joined[key] === first[key]) ? first : joined;
}

export function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name, at) => name === b[at]);
}

/** Whether the columns are the same, each in the very same state. */
export function hasFindings({ names, states }: Findings, other: Findings): boolean {
  return sameNames(names, other.names) && states.every((state, at) => state === other.states[at]);
}
