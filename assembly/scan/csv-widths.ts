// How many fields a record of delimited text counts as, given the empty ones that may follow its last column.
import {
  CSV_ANY_SPARE,
  CSV_EXPECTS_SPARE,
  CSV_KEEP_RAGGED,
  CSV_LEARN_SPARE,
  CSV_WHITESPACE,
  NO_ROW,
} from "../../src/base/abi";
import { Ascii, SPACE } from "../ascii";
import { Dialect } from "./csv-dialect";
import { isListedLine } from "./csv-headers";

/** Whether the field that ends at `entry` has only blanks, or quotes around only blanks and line ends. */
function isBlankField(entry: usize): bool {
  const end = load<u32>(entry);
  let at = Dialect.afterBlanks(Dialect.fieldStart(entry), end);
  if (at === end || Ascii.at(at) !== Dialect.quote) return at === end;
  at++;
  while (at < end && (Ascii.isBlank(Ascii.at(at)) || Ascii.isLineEnd(Ascii.at(at)))) at++;
  return at < end && Ascii.at(at) === Dialect.quote && Dialect.afterBlanks(at + 1, end) === end;
}

/** The number of fields of the record whose separators are the entries `first` to `last`. */
export function countFields(first: usize, last: usize): i32 {
  const fields = (i32(last - first) >> 2) + 1;
  if (!Dialect.has(CSV_WHITESPACE) || fields === 1) return fields;
  return fields - i32(Dialect.afterBlanks(Dialect.fieldStart(last), load<u32>(last)) === load<u32>(last));
}

/** How many of a record's fields are in use: those up to the last that is not blank, and at least `least`. */
export function usedFields(first: usize, fields: i32, least: i32): i32 {
  let used = fields;
  while (used > least && isBlankField(first + ((used - 1) << 2))) used--;
  return used;
}

/**
 * Empty fields after the last column. Where that column can be empty, one of them may be a shifted cell:
 *
 *   id,price,qty,note
 *   1,950,2,
 *   2,1,200,3,
 */
export class Spare {
  /** How many spare fields the rows have, or NO_ROW until the first row tells. */
  static habit: i32 = 0;
  /** How many the header's own line has. A row that is no longer has not shifted. */
  static ofHeader: i32 = 0;
  /** A list of the lines that fail even under CSV_ANY_SPARE. */
  static shiftedLines: usize = 0;
  /** Under CSV_LEARN_SPARE, the window's first row with an empty last column, or NO_ROW. */
  static emptyLastRow: i32 = 0;

  /** Whether each row must still be shown to `learn`. */
  @inline static get isLearning(): bool {
    return Dialect.has(CSV_LEARN_SPARE) && Dialect.has(CSV_ANY_SPARE);
  }

  /** Whether a row with fewer spare fields than usual may be one that has lost a delimiter. */
  @inline static get isExpected(): bool {
    return Dialect.has(CSV_EXPECTS_SPARE) && Dialect.width > 1 && !Dialect.has(CSV_KEEP_RAGGED);
  }

  /** The width that a record counts as, when it has at least the table's and any further fields are blank. */
  @inline static widthOf(first: usize, last: usize, fields: i32): i32 {
    const width = Dialect.width;
    const spare = fields - width;
    if (spare === Spare.habit || Dialect.has(CSV_KEEP_RAGGED)) return width;
    if (spare < Spare.habit && Spare.isExpected && isBlankField(first + ((width - 1) << 2)))
      return spare === 0 ? width - 1 : fields;
    if (spare === 0 || spare <= Spare.ofHeader || (spare < Spare.habit && !Dialect.has(CSV_LEARN_SPARE))) return width;
    const isShifted = isListedLine(Spare.shiftedLines, load<u32>(first - 4), load<u32>(last));
    return Dialect.has(CSV_ANY_SPARE) && !isShifted ? width : fields;
  }

  /** Takes note of a row that has all its columns. */
  @inline static learn(row: i32, first: usize, fields: i32): void {
    if (Spare.habit === NO_ROW) Spare.habit = fields - Dialect.width;
    const entry = first + ((Dialect.width - 1) << 2);
    const end = load<u32>(entry);
    const lastByte = Ascii.at(end - 1);
    const mayBeBlank =
      lastByte <= SPACE || lastByte === Dialect.quote || Dialect.isDelimiter(end - Dialect.delimiterLength);
    if (!mayBeBlank || !isBlankField(entry)) return;
    Spare.emptyLastRow = row;
    Dialect.settings &= ~CSV_ANY_SPARE;
  }
}
