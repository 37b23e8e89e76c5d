// A table together with the advice of its notes as data, which the public API gives only in words.

import { readWhole } from "../../src/api/parse-table.ts";
import { isAdvice } from "../../src/base/advice.ts";
import { wholeTable } from "../../src/read/results.ts";

export { ParseError } from "../../src/base/errors.ts";

/** `{ table, advice }`. Each piece of advice has `options`, and a `column` if they are for that alone. */
export function readWithAdvice(bytes, options) {
  const { columns, tally } = readWhole(bytes, options);
  const notes = [...tally.notes, ...tally.columnNotes.flat()];
  const phrases = notes.flatMap(({ text }) => text);
  return { table: wholeTable(columns, tally), advice: phrases.filter((each) => isAdvice(each) && !each.isInForce) };
}

/** The options of a user who follows a piece of advice to the letter. */
export function following(options, { options: advised, column }) {
  const { types, ...others } = column === undefined ? advised : { types: { [column]: advised } };
  if (types === undefined) return { ...options, ...others };
  const added = Object.entries(types).map(([name, own]) => [name, { ...options.types?.[name], ...own }]);
  return { ...options, ...others, types: { ...options.types, ...Object.fromEntries(added) } };
}
