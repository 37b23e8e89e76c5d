// What to tell the user about a type or scale that was inferred.

import type { Message, Note } from "../base/advice.js";
import { advice, forColumn, option, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import type { Spans } from "../kernel/kernel.js";
import { kindOf, mayBeList } from "../values/cell-kind.js";
import { type Remedy, remediesFor } from "../values/grammar/explain.js";
import { SYNTAX } from "../values/grammar/numeral.js";
import { isNumeral, spell } from "../values/grammar/spelling.js";
import { contentOf } from "../values/grammar/token.js";
import { mayBeGrouped, noteOnPoints } from "../values/marks.js";
import { type Rules, rulesFor } from "../values/options/rules.js";
import type { TypeName } from "../values/types.js";
import type { NotedCell } from "./column-state.js";
import { type ColumnState, sameType, type WideningCell } from "./column-state.js";
import type { ColumnPlan } from "./field.js";
import type { WindowView } from "./window-view.js";

const SAMPLE_CELLS = 48;

function looksNumeric(cell: string, rules: Rules): boolean {
  if (rules.digitValues !== undefined || rules.syntax === "literal") return spell(cell, rules) !== SYNTAX;
  // Percentages are text to basic inference, which is no surprise in a column of them.
  if (!rules.percent && cell.endsWith("%")) return false;
  // Titles and codes have digits beside a word, and for them the classifier need not compile its patterns.
  return (!/[a-z]{2}/i.test(cell) || !/\d/.test(cell)) && kindOf(cell) === "number";
}

/** For the cell `text`, which has made text of its column. `hadNumbers` tells of the windows before this one. */
export function judgeStray(
  view: WindowView,
  spans: Spans,
  text: string,
  rules: Rules,
  hadNumbers: boolean,
): Pick<WideningCell, "isAmongNumbers" | "remedies"> {
  const { rows } = view.window;
  const count = Math.min(rows, SAMPLE_CELLS);
  const sample: string[] = [];
  const numbers: string[] = [];
  // A column of text is told from the first half of the sample.
  for (let at = 0; at < count && (hadNumbers || 2 * (sample.length - numbers.length) <= count); at++) {
    const row = Math.floor((at * rows) / count);
    const cell = view.kernel.lengthOf(spans, row) > 0 ? contentOf(view.text(spans, row), rules) : null;
    if (cell === null) continue;
    sample.push(cell);
    if (looksNumeric(cell, rules)) numbers.push(cell);
  }
  const isOneList = sample.length > 1 && numbers.every((cell) => cell === numbers[0] && mayBeList(cell));
  const isPlainlyText =
    (!hadNumbers && (numbers.length === 0 || 2 * numbers.length < sample.length || isOneList)) ||
    // Codes such as 00601 and 30301 have one length.
    (/^0\d+$/.test(text) && sample.every((cell) => cell.length === text.length));
  return { isAmongNumbers: !isPlainlyText, remedies: isPlainlyText ? [] : remediesFor(text, sample, rules) };
}

/** The best of a cell's remedies that has read all the other cells of its column too. */
export const remedyOf = ({ remedies }: WideningCell, failedRemedies: number): Remedy | undefined =>
  remedies.find((_, at) => ((failedRemedies >> at) & 1) === 0);

/** Whether a cell is no number at all to its column. A code such as 007 is one, though it makes text too. */
export const isNoNumber = ({ text }: WideningCell, { type, options }: ColumnPlan): boolean =>
  spell(text.trim(), rulesFor(type, { ...options, percent: false })) === SYNTAX;

function whyText(stray: WideningCell, failedRemedies: number, column: ColumnPlan): Message {
  const { text, line } = stray;
  const { name, isList, type, options } = column;
  const rules = rulesFor(type, options);
  const cell = `${quote(text)} on line ${line}`;
  const declare = isList ? "name a type instead of auto" : say`declare its type in ${option("types")}`;
  const spelled = spell(text.trim(), rules);
  if (isNumeral(spelled) && spelled.padded)
    return say`${cell} is zero-padded, like a code; to read numbers, ${declare}`;
  if (spelled !== SYNTAX)
    return say`no type of auto holds ${cell} and the other cells unchanged; ${declare} (bigdecimal)`;
  if (rules.percent && isNumeral(spell(`${text.trim()}%`, rules)))
    return say`${cell} has no percent sign; ${declare} to have such cells flagged`;
  const remedy = remedyOf(stray, failedRemedies)?.says;
  // Set for the whole table, the option could change how other columns read.
  const toRead = remedy === undefined ? "" : say`${isList ? remedy : forColumn(remedy, name)}, or `;
  return say`${cell} is not a number; ${toRead}${declare} to have such cells flagged`;
}

const declareAs = (type: TypeName, { name, isList }: ColumnPlan): Message =>
  isList ? `name ${type} instead of auto` : say`set ${advice({ type }, name)}`;

const subjectOf = ({ name, isList }: ColumnPlan): string => (isList ? "The column" : `Column ${quote(name)}`);

function typeNotes(column: ColumnPlan, before: ColumnState | undefined, after: ColumnState): Message[] {
  const cell = after.widenedBy;
  if (cell === undefined || (before !== undefined && sameType(before, after))) return [];
  const subject = subjectOf(column);
  if (before === undefined)
    return cell.isAmongNumbers ? [say`${subject} is text: ${whyText(cell, after.failedRemedies, column)}.`] : [];

  const cause = `at ${quote(cell.text)} on line ${cell.line}`;
  if (before.type === after.type) {
    const widened = `${subject} widened from scale ${before.scale} to ${after.scale}`;
    return before.hasValues ? [say`${widened} ${cause}; set ${option("scale")} to keep one throughout.`] : [];
  }
  const widened = `${subject} widened from ${before.type} to ${after.type}`;
  if (after.type === "string") return [say`${widened}: ${whyText(cell, after.failedRemedies, column)}.`];
  const declare = column.isList ? "name a type instead of auto" : say`declare it in ${option("types")}`;
  return [say`${widened} ${cause}; ${declare} to keep one type throughout.`];
}

/**
 * The notes on how a column's type was inferred. `before` is the state of the rows that the caller has been given
 * already, if there are any.
 */
export function inferenceNotes(column: ColumnPlan, before: ColumnState | undefined, after: ColumnState): Note[] {
  const noteOn = (text: Message, cell?: NotedCell): Note => ({
    text,
    column: column.name,
    files: cell?.file === undefined ? undefined : [cell.file],
  });
  const notes = typeNotes(column, before, after).map((text) => noteOn(text, after.widenedBy));
  if (after.altersCells && !before?.altersCells) {
    const change = "stays numeric, which drops leading zeros or rounds long integers";
    notes.push(noteOn(say`${subjectOf(column)} ${change}; to keep them, ${declareAs("string", column)}.`));
  }
  if (after.type !== "string" && mayBeGrouped(after.pointSigns) && !mayBeGrouped(before?.pointSigns ?? 0))
    notes.push(noteOn(noteOnPoints([column.name])));
  const cell = after.lostDigits;
  if (cell === undefined || after.type !== "float64" || before?.lostDigits !== undefined) return notes;
  const loss = `loses digits of ${quote(cell.text)} on line ${cell.line}`;
  return [
    ...notes,
    noteOn(
      say`${subjectOf(column)} is float64, which ${loss}; to keep them, ${declareAs("bigdecimal", column)}.`,
      cell,
    ),
  ];
}
