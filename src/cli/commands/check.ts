import type { ProblemData } from "../../base/errors.js";
import { byPlace, counted, type Problem, quote } from "../../base/errors.js";
import type { Invocation } from "../arguments.js";
import { withFlags } from "../flag-wording.js";
import { batchesOf, inputOf } from "../input.js";
import type { Outcome } from "../key-notes.js";
import { notesOnKeys } from "../key-notes.js";
import { printLines, printNote, warn } from "../terminal.js";

/** The problems in the command's wording. A ragged row or a damaged line fails many cells for one reason, which is said once. */
function withoutRepeats(problems: readonly ProblemData[]): Problem[] {
  const merged: Problem[] = [];
  for (const data of problems) {
    const problem = { ...data, message: withFlags(data.message) };
    const last = merged.at(-1);
    const repeats = last?.index === problem.index && last.offset === problem.offset && last.message === problem.message;
    if (repeats) merged[merged.length - 1] = { ...last, column: undefined };
    else merged.push(problem);
  }
  return merged;
}

export async function check(invocation: Invocation): Promise<void> {
  const { file, options } = invocation;
  let left = options.maxProblems ?? Infinity;
  const input = inputOf({ ...invocation, options: { ...options, maxProblems: left } });
  let [rows, failedCells] = [0, 0];
  let last!: Outcome;
  for await (const batch of batchesOf(input, { kind: "problems" })) {
    last = batch;
    failedCells += batch.failedCells;
    if (failedCells > 0) process.exitCode = 1;
    const problems = withoutRepeats(batch.problems.flat().sort(byPlace)).slice(0, left);
    left -= problems.length;
    rows += batch.rowCount;
    const where = (column: string | undefined): string => (column === undefined ? "" : `column ${quote(column)}: `);
    await printLines(
      problems.map(
        ({ line, column, message, ...problem }) => `${problem.file ?? file}:${line}: ${where(column)}${message}`,
      ),
    );
  }
  for (const text of await notesOnKeys(last, input, [])) printNote({ text });
  if (failedCells > 0) warn(`${counted(failedCells, "cell")} failed in ${counted(rows, "row")}`);
}
