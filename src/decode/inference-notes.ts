// What to tell the user about a type or scale that was inferred.

import type { Message, Note } from "../base/advice.js";
import { advice, forColumn, option, say } from "../base/advice.js";
import { quote } from "../base/errors.js";
import type { Spans } from "../kernel/kernel.js";
import { remedyFor, remedyForAll } from "../values/grammar/explain.js";
import { SYNTAX } from "../values/grammar/numeral.js";
import { isNumeral, spell } from "../values/grammar/spelling.js";
import { contentOf } from "../values/grammar/token.js";
import { type Rules, rulesFor } from "../values/options/rules.js";
import type { TypeName } from "../values/types.js";
import type { NotedCell } from "./column-state.js";
import { type ColumnState, sameType, type WideningCell } from "./column-state.js";
import type { ColumnPlan } from "./field.js";
import type { WindowView } from "./window-view.js";

const SAMPLE_CELLS = 48;
const LONGEST_NUMBER = 200;

function looksNumeric(token: string, rules: Rules): boolean {
  // Most text starts with a letter, and then only NaN and Infinity are decimal numbers.
  if (rules.digitValues === undefined && /^(?!nan$|inf)[a-z]/i.test(token)) return false;
  return spell(token, rules) !== SYNTAX || (!/\p{L}/u.test(token) && remedyFor(token, rules) !== undefined);
}

/** Whether at least half of a sample of the window's cells are numbers, if perhaps in another convention. */
export function isMostlyNumeric(view: WindowView, spans: Spans, rules: Rules): boolean {
  const { rows } = view.window;
  const count = Math.min(rows, SAMPLE_CELLS);
  let balance = 0;
  const numbers: string[] = [];
  for (let sample = 0; sample < count && balance + count - sample >= 0; sample++) {
    const row = Math.floor((sample * rows) / count);
    const length = view.kernel.lengthOf(spans, row);
    const token = length <= 0 ? null : length > LONGEST_NUMBER ? "text" : contentOf(view.text(spans, row), rules);
    if (token === null) continue;
    const isNumeric = looksNumeric(token, rules);
    balance += isNumeric ? 1 : -1;
    if (isNumeric) numbers.push(token);
  }
  // With no other number in its column, a cell such as 1,2 is as likely a list.
  const isList = /^\d,\d$/.test(numbers[0]) && numbers.every((number) => number === numbers[0]);
  return numbers.length > 0 && balance >= 0 && !isList;
}

/** The advice that would make numbers of `text` and of a sample of the window's other cells. */
export function remedyForColumn(view: WindowView, spans: Spans, text: string, rules: Rules): Message | undefined {
  if (remedyFor(text, rules) === undefined) return undefined;
  const { rows } = view.window;
  const count = Math.min(rows, SAMPLE_CELLS);
  const others = Array.from({ length: count }, (_, sample) => Math.floor((sample * rows) / count))
    .filter((row) => view.kernel.lengthOf(spans, row) > 0)
    .flatMap((row) => contentOf(view.text(spans, row), rules) ?? []);
  return remedyForAll(text, others, rules);
}

function whyText({ text, line, remedy }: WideningCell, { name, isList, type, options }: ColumnPlan): Message {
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
  if (remedy === undefined)
    return say`${cell} is not a number; list it in ${option("missing")} if it means no value, or ${declare} to have such cells flagged`;
  // Set for the whole table, the option could change how other columns read.
  return say`${cell} is not a number; ${isList ? remedy : forColumn(remedy, name)} to read it, or ${declare} to have such cells flagged`;
}

const declareAs = (type: TypeName, { name, isList }: ColumnPlan): Message =>
  isList ? `name ${type} instead of auto` : say`set ${advice({ type }, name)}`;

const subjectOf = ({ name, isList }: ColumnPlan): string => (isList ? "The column" : `Column ${quote(name)}`);

function typeNotes(column: ColumnPlan, before: ColumnState | undefined, after: ColumnState): Message[] {
  const cell = after.widenedBy;
  if (cell === undefined || (before !== undefined && sameType(before, after))) return [];
  const subject = subjectOf(column);
  if (before === undefined) return cell.isAmongNumbers ? [say`${subject} is text: ${whyText(cell, column)}.`] : [];

  const cause = `at ${quote(cell.text)} on line ${cell.line}`;
  if (before.type === after.type) {
    const widened = `${subject} widened from scale ${before.scale} to ${after.scale}`;
    return before.hasValues ? [say`${widened} ${cause}; set ${option("scale")} to keep one throughout.`] : [];
  }
  const widened = `${subject} widened from ${before.type} to ${after.type}`;
  if (after.type === "string") return [say`${widened}: ${whyText(cell, column)}.`];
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
