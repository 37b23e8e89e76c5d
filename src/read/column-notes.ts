// The notes on the columns' inferred types. Where one cause has made text of many columns, they share one note.

import { forColumns, type Message, type Note, option, say, worded } from "../base/advice.js";
import { listed, quote } from "../base/errors.js";
import type { Findings, WideningCell } from "../decode/column-state.js";
import { inferenceNotes, isNoNumber, remedyOf } from "../decode/inference-notes.js";
import { type Layout, planOf } from "../formats/plan.js";
import { kindOf } from "../values/cell-kind.js";
import type { Remedy } from "../values/grammar/explain.js";

/** Fewer columns keep their own notes, which name a cell of each. */
const FEWEST_SHARING = 3;

/** A column of numbers that a cell has made text of. */
interface Spoilt {
  readonly at: number;
  readonly name: string;
  readonly cell: WideningCell;
  readonly remedy: Remedy | undefined;
}

/** The columns that have the same cause in the same file. Those without a cause are left out. */
function sharing(columns: readonly Spoilt[], causeOf: (column: Spoilt) => string | number | undefined): Spoilt[][] {
  const groups = new Map<string, Spoilt[]>();
  for (const column of columns) {
    const cause = causeOf(column);
    if (cause === undefined) continue;
    const key = `${cause} ${column.cell.file}`;
    if (groups.get(key)?.push(column) === undefined) groups.set(key, [column]);
  }
  return [...groups.values()].filter((group) => group.length >= FEWEST_SHARING);
}

function noteOn(group: readonly Spoilt[], why: Message, remedy?: Message): Note {
  const names = group.map(({ name }) => name);
  const toRead = remedy === undefined ? "" : say`${forColumns(remedy, names)}, or `;
  const toFlag = say`declare their types in ${option("types")} to have such cells flagged`;
  const { file } = group[0].cell;
  return {
    text: say`Columns ${listed(names)} are text: ${why}; ${toRead}${toFlag}.`,
    files: file === undefined ? undefined : [file],
  };
}

/** By the position of the column. The causes are a line of words, such as a second header, and a marker or a spelling. */
function sharedNotes(columns: readonly Spoilt[]): Map<number, Note> {
  const notes = new Map<number, Note>();
  const isWord = ({ cell }: Spoilt): boolean => kindOf(cell.text) !== "number";
  for (const group of sharing(columns.filter(isWord), ({ cell }) => cell.line)) {
    if (new Set(group.map(({ cell }) => cell.text)).size < FEWEST_SHARING) continue;
    const { text, line } = group[0].cell;
    const note = noteOn(group, `line ${line} has no number in any of them, only text such as ${quote(text)}`);
    for (const { at } of group) notes.set(at, note);
  }
  const others = columns.filter(({ at }) => !notes.has(at));
  for (const group of sharing(others, ({ remedy }) => remedy && worded(remedy.says))) {
    const { cell, remedy } = group[0];
    const note = noteOn(group, `each has a cell like ${quote(cell.text)} on line ${cell.line}`, remedy?.says);
    for (const { at } of group) notes.set(at, note);
  }
  return notes;
}

/** By column. `before` has the states of the rows that the caller has been given already. */
export function columnNotesOn({ plan }: Layout, { names, states }: Findings, before?: Findings): Note[][] {
  const spoilt = states.flatMap((state, at): Spoilt[] => {
    const cell = state.widenedBy;
    const isNew = before?.states[at] === undefined;
    const isSpoilt = isNew && cell?.isAmongNumbers === true && isNoNumber(cell, planOf(plan, names[at]));
    return isSpoilt ? [{ at, name: names[at], cell, remedy: remedyOf(cell, state.failedRemedies) }] : [];
  });
  const shared = spoilt.length < FEWEST_SHARING ? undefined : sharedNotes(spoilt);
  return states.map((state, at) => {
    const note = shared?.get(at);
    if (note !== undefined) return [note];
    return state === before?.states[at] ? [] : inferenceNotes(planOf(plan, names[at]), before?.states[at], state);
  });
}
