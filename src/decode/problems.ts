import { FAULT_AFTER_QUOTE, FAULT_RAGGED, FAULT_UNCLOSED_QUOTE } from "../base/abi.js";
import type { Message } from "../base/advice.js";
import { inForce, say } from "../base/advice.js";
import type { ProblemData } from "../base/errors.js";
import { LONGEST_TEXT, type Problem, quote, shorten } from "../base/errors.js";
import type { Spans } from "../kernel/kernel.js";
import { explain } from "../values/grammar/explain.js";
import { Failure } from "../values/grammar/numeral.js";
import { readToken } from "../values/grammar/token.js";
import { TYPES } from "../values/types.js";
import type { Field } from "./field.js";
import type { WindowView } from "./window-view.js";

const ENCODING = new Failure("encoding");
const OTHER_SYMBOL = new Failure("syntax");
const FAULT_CODES: Readonly<Record<number, Problem["code"]>> = {
  [FAULT_RAGGED]: "row",
  [FAULT_UNCLOSED_QUOTE]: "syntax",
  [FAULT_AFTER_QUOTE]: "syntax",
};

/** The kernel only says that a cell failed. The grammar says why, so that every path gives the same reason. */
function failureOf(view: WindowView, spans: Spans, row: number, text: string, field: Field): Failure {
  const { type, scale } = field.state;
  if (TYPES[type].kind === "text" || view.isUndecodable(spans, row, text)) return ENCODING;
  const value = readToken(text, type, scale, field.rules);
  if (value instanceof Failure) return value;
  if (field.options.symbol !== undefined) return OTHER_SYMBOL;
  throw new Error(`numlane has a bug: its kernel refused ${quote(text)}, which is a valid ${type}`);
}

function whyFailed(failure: Failure, text: string, { state, rules, options, infersType }: Field): Message {
  if (failure === OTHER_SYMBOL)
    return say`${quote(text)} is not in the column's currency (${inForce({ symbol: options.symbol })})`;
  return explain(failure, text, state.type, state.scale, rules, { mayWiden: infersType });
}

export type OpenProblem = { -readonly [Key in keyof ProblemData]: ProblemData[Key] };

/** The problem of a failed cell. Its offset and line are left for the caller, who can count them for many at once. */
export function describeProblem(view: WindowView, spans: Spans, row: number, index: number, field: Field): OpenProblem {
  const isFault = view.isFault(spans, row);
  const failure = isFault
    ? new Failure(FAULT_CODES[view.kernel.lengthOf(spans, row)] ?? "syntax")
    : failureOf(view, spans, row, view.text(spans, row), field);
  // A JSON number is shown as it was written.
  view.respellNumbers(field.source, ".", row);
  const text = view.text(spans, row);
  const problem: OpenProblem = {
    index,
    code: failure.code,
    text: shorten(text, LONGEST_TEXT),
    offset: 0,
    line: 0,
    message: isFault ? view.describeFault(spans, row) : whyFailed(failure, text, field),
  };
  if (failure.exact !== undefined) problem.exact = failure.exact;
  if (!field.plan.isList) problem.column = field.name;
  return problem;
}
