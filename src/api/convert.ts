import { worded } from "../base/advice.js";
import { emptyBitmap, hasBit, setBit } from "../base/bitmap.js";
import { checkOptions } from "../base/checks.js";
import { LONGEST_TEXT, locatedError, type Problem, shorten } from "../base/errors.js";
import {
  type Column,
  type ColumnData,
  cellText,
  checkColumn,
  createColumn,
  dataOf,
  scaleOf,
} from "../column/column.js";
import { fillValue, numberStore } from "../column/stores.js";
import { checkStorage } from "../decode/field.js";
import { castValue, numeralOfValue } from "../values/grammar/cast.js";
import { explain } from "../values/grammar/explain.js";
import { Failure } from "../values/grammar/numeral.js";
import { fixedScale } from "../values/grammar/token.js";
import { rulesFor } from "../values/options/rules.js";
import { COLUMN_CHECKS, type ColumnOptions, checkType, problemsWanted } from "../values/options/token-options.js";
import { type ColumnType, type Resolved, type Slots, TYPES, type TypeName } from "../values/types.js";
import { parse } from "./parse.js";

/** The scale that holds every value of the column: the most fraction digits that any of them has. */
function scaleNeeded(column: Column): number {
  if (TYPES[column.type].kind !== "float") return column.scale ?? 0;
  let scale = 0;
  for (const value of column as Iterable<number | null>) {
    if (value !== null && Number.isFinite(value))
      scale = Math.max(scale, -numeralOfValue(value, column.type, 0).exponent);
  }
  return scale;
}

function castColumn(column: Column, type: ColumnType, options: ColumnOptions): ColumnData {
  const { length } = column;
  const isTime = TYPES[type].kind === "time";
  const rules = rulesFor(type, isTime ? { ...options, unit: options.unit ?? column.unit } : options);
  const scale = fixedScale(type, rules) ?? scaleNeeded(column);
  // Between a time and a plain number, the number counts the time's units.
  const timeToTime = isTime && column.unit !== undefined;
  const [fromScale, toScale] = timeToTime ? [scaleOf(column), scale] : [column.scale ?? 0, isTime ? 0 : scale];

  const store = numberStore(type, options.into);
  const slots: Slots = store.reserve(0, length, 1);
  const fill = fillValue(type, options.fill);
  const [errors, validity] = [emptyBitmap(length), emptyBitmap(length)];
  const problems: Problem[] = [];
  let [errorCount, missingCount] = [0, 0];
  for (let index = 0; index < length; index++) {
    const value = hasBit(column.validity, index)
      ? castValue((column.values as Slots)[index], column.type, fromScale, type, toScale, rules)
      : null;
    slots[index] = value === null || value instanceof Failure ? fill : value;
    if (value === null) missingCount++;
    else if (!(value instanceof Failure)) setBit(validity, index);
    else {
      setBit(errors, index);
      if (++errorCount > problemsWanted(options)) continue;
      const text = cellText(column, index) ?? "";
      const message = worded(explain(value, text, type, scale, rules));
      const place = { index, offset: 0, line: column.start + index + 1, text: shorten(text, LONGEST_TEXT) };
      problems.push({
        ...place,
        code: value.code,
        message,
        ...(value.exact === undefined ? {} : { exact: value.exact }),
      });
    }
  }
  const counts = { start: 0, length, errorCount, missingCount, scale };
  return { type, ...counts, values: store.finish(length), errors, validity, problems, notes: [], entries: undefined };
}

/** Converts to text, from text or to `auto`, by writing the cells out and parsing them again. */
function reparseColumn(column: Column, type: TypeName, options: ColumnOptions): ColumnData {
  const texts = (): (string | null)[] => Array.from({ length: column.length }, (_, index) => cellText(column, index));
  const data = dataOf(parse(column.type === "string" ? column.values : texts(), type, options));
  if (TYPES[data.type].kind === "text" && data.missingCount > column.missingCount + column.errorCount) {
    keepEmptyStrings(column, data);
  }
  return data;
}

/** An empty token is missing, but an empty string that a column already holds is a value. */
function keepEmptyStrings(column: Column, data: ColumnData): void {
  const codes = new Map<string, number>();
  for (let index = 0; index < column.length; index++) {
    const text = cellText(column, index) ?? "";
    if (text === "" && hasBit(column.validity, index)) {
      setBit(data.validity, index);
      data.missingCount--;
    }
    if (data.type !== "category" || !hasBit(data.validity, index)) continue;
    if (!codes.has(text)) codes.set(text, codes.size);
    (data.values as Int32Array)[index] = codes.get(text) ?? 0;
  }
  if (data.type === "category") data.entries = [...codes.keys()];
}

/**
 * A new column of another type. A value that would change fails, unless `round` allows it; failed cells stay failed.
 */
export function convert<T extends TypeName>(column: Column, type: T, options: ColumnOptions = {}): Column<Resolved<T>> {
  checkColumn(column);
  checkType(type);
  checkOptions(options, COLUMN_CHECKS);
  checkStorage(type, options);
  const maxProblems = problemsWanted(options);
  const flagging: ColumnOptions = { ...options, onError: "flag", maxProblems };
  const viaText = type === "auto" || TYPES[type as ColumnType].kind === "text" || TYPES[column.type].kind === "text";
  const data = viaText ? reparseColumn(column, type, flagging) : castColumn(column, type as ColumnType, flagging);

  // Cells that had already failed were converted as missing ones, so mark them as failed again.
  for (let at = 0; at < data.errors.length; at++) data.errors[at] |= column.errors[at];
  data.errorCount += column.errorCount;
  data.missingCount -= column.errorCount;
  data.start = column.start;
  data.problems = [...column.problems, ...data.problems].sort((a, b) => a.index - b.index).slice(0, maxProblems);
  if (options.onError === "throw" && data.problems.length > 0) throw locatedError(data.problems[0]);
  return createColumn(data);
}
